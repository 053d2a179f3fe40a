package dev.avrohttp.cases;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.specific.SpecificRecord;

final class FirstUseCases {
    private FirstUseCases() {}

    @SuppressWarnings("unchecked")
    static void addTo(CaseTable table) {
        table.binary(r("s:string"), "02 61").gives("{'s':'a'}");
        table.binary(r(), "").gives("{}");
        table.binary(r("class:int", "default:int"), "02 04").gives("{'class':1,'default':2}");
        for (CaseTable.Input map :
                List.of(table.binary(r("m:int{}"), "02 02 6B 02 00"), table.json(r("m:int{}"), "{'m':{'k':1}}"))) {
            map.satisfies((wire, record) ->
                    assertThat(((Map<?, ?>) record.get("m")).get("k")).isEqualTo(1));
        }
        table.binary(r("at:timestamp-millis?"), "02 D0 0F")
                .satisfies((wire, record) -> assertThat(record.get("at"))
                        .isEqualTo(record instanceof SpecificRecord ? Instant.ofEpochSecond(1) : 1000L));
        table.binary(
                        r("at:timestamp-millis?", "days:date?[]", "in:" + named("In", "price:decimal(6,2)?")),
                        "02 D0 0F 02 02 02 00 02 04 04 D2")
                .gives("{'at':'1970-01-01T00:00:01Z','days':['1970-01-02'],'in':{'price':12.34}}");
        table.json(r("id:uuid?"), "{'id':'123e4567-e89b-12d3-a456-426614174000'}")
                .gives("{'id':'123e4567-e89b-12d3-a456-426614174000'}");
        table.binary(
                        r(
                                "id:{'type':'fixed','name':'U','size':16,'logicalType':'uuid'}",
                                "d:{'type':'fixed','name':'D','size':3,'logicalType':'decimal','precision':6,'scale':2}",
                                "wait:{'type':'fixed','name':'W','size':12,'logicalType':'duration'}"),
                        "123e4567e89b12d3a456426614174000 FFFB2E 010000000200000003000000")
                .gives("{'id':'123e4567-e89b-12d3-a456-426614174000','d':-12.34,'wait':'AQAAAAIAAAADAAAA'}");
        table.binary(
                        r(
                                "a:time-millis",
                                "b:time-micros",
                                "c:timestamp-micros",
                                "d:timestamp-nanos",
                                "e:local-timestamp-millis"),
                        "02 02 01 01 02")
                .gives(
                        "{'a':'00:00:00.001','b':'00:00:00.000001','c':'1969-12-31T23:59:59.999999Z','d':'1969-12-31T23:59:59.999999999Z','e':'1970-01-01T00:00:00.001'}");
        table.binary(r("n:int", "next:R?"), "02 02 04 00").gives("{'n':1,'next':{'n':2,'next':null}}");
        table.binary(r("v:double[]"), "02 9A 99 99 99 99 99 B9 3F 00").satisfies((wire, record) -> {
            List<Double> list = (List<Double>) record.get("v");
            list.add(0, 2.0);
            list.add(3.0);
            list.remove(3.0);
            assertThat(list).containsExactly(2.0, 0.1);
            assertThat(wire.show(record)).isEqualTo("{'v':[2.0,0.1]}");
        });
        table.binary(r("all:" + named("In", "s:string") + "[]"), "02 02 61 00").satisfies((wire, record) -> {
            ((List<GenericRecord>) record.get("all")).get(0).put("s", null);
            for (String type : List.of(Wire.AVRO, Wire.CONTAINER, Wire.JSON, Wire.AVRO_JSON)) {
                Wire.assertRefused(() -> wire.write(record, type), 500, "Expected string at $.all[0].s but found null");
            }
        });
        table.binary(r("d:decimal(4,2)"), "02 00").satisfies(FirstUseCases::neverRounds);
    }

    private static void neverRounds(Wire wire, GenericRecord record) {
        if (record instanceof SpecificRecord && record.get("d") instanceof ByteBuffer) {
            record.put("d", ByteBuffer.wrap(BigInteger.valueOf(12345).toByteArray()));
            assertThat(wire.write(record, Wire.AVRO)).isEqualTo(Notation.hex("04 30 39"));
            return;
        }
        for (String exact : List.of("1.5", "1.500")) {
            record.put("d", new BigDecimal(exact));
            assertThat(wire.write(record, Wire.AVRO)).isEqualTo(Notation.hex("04 00 96"));
            assertThat(wire.show(record)).isEqualTo("{'d':1.50}");
        }
        for (String misfit : List.of("1.505", "123.45")) {
            record.put("d", new BigDecimal(misfit));
            List.of(Wire.AVRO, Wire.JSON, Wire.AVRO_JSON)
                    .forEach(type ->
                            Wire.assertRefused(() -> wire.write(record, type), 500, "$.d", "decimal(4,2)", misfit));
        }
    }
}
