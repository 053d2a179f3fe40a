package dev.avrohttp.cases;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** One table for all kinds, so that the classes are generated once. */
class CasesTest {
    @TestFactory
    Stream<DynamicNode> cases() {
        CaseTable table = new CaseTable();
        FirstUseCases.addTo(table);
        JsonCases.addTo(table);
        VersionCases.addTo(table);
        BadBytesCases.addTo(table);
        StockDataCases.addTo(table);
        return table.tests();
    }
}
