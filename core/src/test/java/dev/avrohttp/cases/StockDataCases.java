package dev.avrohttp.cases;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Notation;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** Data that Avro's own library reads, and the limits of that leniency. */
final class StockDataCases {
    private StockDataCases() {}

    static void addTo(CaseTable table) {
        unconverted(table);
        bareValues(table);
        resolution(table);
        String amount = r("u:['null','long',{'type':'string','java-class':'java.math.BigDecimal'}]");
        table.binary(amount, "04 08 31 2E 35 30").gives("{'u':'1.50'}");
        table.binary(amount, "04 08 31 2E 35 30")
                .satisfies((wire, record) -> assertThat(record.get("u"))
                        .isEqualTo(record instanceof SpecificRecord ? new BigDecimal("1.50") : "1.50"));
        table.binary(
                        r("u:['long',{'type':'map','values':'int','java-key-class':'java.math.BigInteger'}]"),
                        "02 02 02 37 02 00")
                .satisfies((wire, record) -> assertThat(record.get("u"))
                        .isEqualTo(Map.of(record instanceof SpecificRecord ? BigInteger.valueOf(7) : "7", 1)));
        table.binary(r("class:int", "record:int", "new:int"), "02 04 06").gives("{'class':1,'record':2,'new':3}");
    }

    private static void unconverted(CaseTable table) {
        table.binary(r("t:time-millis"), "80 F0 B2 52").isRefusedIfConverted("{'t':86400000}", "within one day");
        table.binary(r("id:uuid"), "00").isRefusedIfConverted("{'id':''}", "a UUID");
        table.binary(r("d:decimal(4,2)"), "00").isRefusedIfConverted("{'d':'0x'}", "0 bytes");
        // Bare, these would be read back as another branch.
        table.binary(r("u:[" + Notation.type("time-millis") + ",'long']"), "00 01")
                .isRefusedIfConverted("{'u':{'int':-1}}", "within one day");
        table.binary(r("u:[" + Notation.type("decimal(4,2)") + ",'string']"), "00 00")
                .isRefusedIfConverted("{'u':{'bytes':'0x'}}", "0 bytes");
    }

    private static void bareValues(CaseTable table) {
        String data = r("u:['string','bytes']");
        table.json(data, "{'u':'order-42'}").gives("{'u':{'string':'order-42'}}");
        table.json(data, "{'u':'application/json'}").gives("{'u':{'string':'application/json'}}");
        table.plain(data, "{'u':{'bytes':'AQI='}}").gives("{'u':{'bytes':'AQI='}}");
        String number = r("u:['int','string','double']");
        table.json(number, "{'u':3}").gives("{'u':{'int':3}}");
        table.json(number, "{'u':3.5}").gives("{'u':{'double':3.5}}");
        table.json(number, "{'u':3.0}").gives("{'u':{'double':3.0}}");
        table.json(number, "{'u':'3'}").gives("{'u':'3'}");
        String widths = r("u:['long','int']");
        table.json(widths, "{'u':3}").gives("{'u':{'int':3}}");
        table.json(widths, "{'u':3000000000}").gives("{'u':{'long':3000000000}}");
        table.json(r("u:['float','double']"), "{'u':1.5}").isRefused(400, "fits two");
    }

    private static void resolution(CaseTable table) {
        table.evolved(
                        r("s:{'type':'string','logicalType':'char'}"),
                        "02 61",
                        r("s:{'type':'string','logicalType':'varchar'}"))
                .gives("{'s':'a'}");
        table.evolved(r("at:{'type':'long','logicalType':'timestamp-seconds'}"), "02", r("at:timestamp-millis"))
                .isRefused(422, "timestamp-seconds", "$.at");
        table.evolved(r("v:string[]"), "00", r("v:int[]")).gives("{'v':[]}");
        table.evolved(r("v:string[]"), "02 02 61 00", r("v:int[]")).isRefused(422, "$.v[0]", "string");
        table.evolved(r("v:string{}"), "00", r("v:int{}")).gives("{'v':{}}");
        table.evolved(r("v:string{}"), "02 02 6B 02 61 00", r("v:int{}")).isRefused(422, "$.v[\"k\"]");
        String items = r("v:" + named("I", "x:int", "y:int") + "[]");
        table.evolved(r("v:" + named("I", "x:int") + "[]"), "00", items).gives("{'v':[]}");
        table.evolved(r("v:" + named("I", "x:int") + "[]"), "02 02 00", items).isRefused(422, "$.v[0].y");
        // Stock Avro reads the refund as a payment.
        table.evolved(
                        r("u:['null'," + named("Refund", "x:int") + "]"),
                        "02 02",
                        r("u:['null'," + named("Payment", "x:int") + "]"))
                .isRefused(422, "Refund", "$.u");
        table.add("a known schema whose body starts with two zeros", r("x:int"), (wire, target) -> {
            if (target != null) {
                String type = wire.know(Notation.schema(r("a:int", "b:int", "c:float")));
                assertThatThrownBy(() -> wire.read(BodyType.of(target), type, new byte[6]))
                        .hasMessageContaining("$.x")
                        .hasMessageNotContaining("Confluent");
            }
        });
    }
}
