package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.support.Fixtures;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaIdTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        int                                            | 08b4fe5053db75bcca76ca43
        string                                         | 8b8b4de35c53c7aa07021bb7
        {'type':'string','avro.java.string':'String'}  | 8b8b4de35c53c7aa07021bb7
        timestamp-millis                               | 8da9dc001bca9a1762b945ad
        timestamp-micros                               | 93221ee2a7a049de615d3210
        decimal(10,0)                                  | 86985a7601471c0d6563a970
        {'type':'bytes','logicalType':'decimal','precision':10} | 86985a7601471c0d6563a970
        """)
    void idsAreThoseOfTheProtocol(String type, String id) {
        assertThat(Fixtures.id(Notation.schema(r("v:" + type), "x"))).isEqualTo(id);
    }

    @Test
    void knowingARecordIsKnowingItsArray() {
        Wire wire = Wire.create();
        wire.know(Notation.schema(r("v:int"), "x"));
        assertThat(wire.show(wire.read(
                        Wire.listOf(null),
                        "application/avro;schema=5da4ddbe70d74a20dea61c28",
                        Notation.hex("04 02 04 00"))))
                .isEqualTo("[{'v':1},{'v':2}]");
    }

    @Test
    void aFingerprintThatFitsTwoTimeUnitsIsRefused() {
        Wire wire = Wire.create();
        Schema millis = Notation.schema(r("v:timestamp-millis"));
        wire.know(millis);
        byte[] body = wire.write(Stock.read(millis, new byte[] {2}), "application/avro;framing=single-object");
        wire.know(Notation.schema(r("v:timestamp-micros")));
        Wire.assertRefused(() -> wire.read(GenericRecord.class, Wire.AVRO, body), 415, "differ in a logical type");
    }
}
