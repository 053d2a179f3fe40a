package dev.avrohttp.cases;

import static dev.avrohttp.support.Notation.r;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.HexFormat;
import java.util.List;

final class BadBytesCases {
    private BadBytesCases() {}

    static void addTo(CaseTable table) {
        table.binary(r("id:int"), "02 02 61").isRefused(400, "2 bytes left over", "another version");
        table.binary(r("s:string"), "01").isRefused(400, "negative length", "$.s");
        table.binary(r("s:string"), "80 A8 D6 B9 07").isRefused(400, "a length of 1000000000");
        table.binary(r("s:string"), "04 C3 28").isRefused(400, "not UTF-8");
        table.binary(r("s:string"), "06 ED A0 80").isRefused(400, "not UTF-8");
        table.binary(r("note:string?"), "04").isRefused(400, "a union index", "$.note");
        table.binary(r("e:{'type':'enum','name':'E','symbols':['A','B']}"), "01")
                .isRefused(400, "an enum index", "$.e");
        table.binary(r("b:boolean[]"), "04 01 02 00").isRefused(400, "a boolean", "$.b[1]");
        table.binary(r("id:int"), "FF FF FF FF 1F").isRefused(400, "too long", "$.id");
        table.binary(r("n:long"), "FF FF FF FF FF FF FF FF FF 02").isRefused(400, "too long", "$.n");
        table.binary(r("t:time-millis"), "01").isRefusedIfConverted("{'t':-1}", "within one day");
        table.binary(r("id:uuid?"), "02 12 31 2D 31 2D 31 2D 31 2D 31")
                .isRefusedIfConverted("{'id':'1-1-1-1-1'}", "a UUID");
        table.binary(r("m:int{}"), "04 02 6B 02 02 6B 04 00").isRefused(400, "twice");
        table.binary(r("v:int[]"), "02 02 03 04 04 06 00").gives("{'v':[1,2,3]}");
        table.binary(r("v:int[]"), "80 A8 D6 B9 07").isRefused(400, "1000000000 items");
        table.binary(r("v:null[]"), "80 A8 D6 B9 07 00").isRefused(413, "2000000", "avro.http.limits.max-items");
        table.evolved(r("v:null[]", "id:int"), "80 A8 D6 B9 07 00 02", r("id:int"))
                .isRefused(413, "max-items");
        table.add("a list 100,000 deep", r("n:int", "next:R?"), (wire, target) -> {
            String id = wire.know(Notation.schema(r("n:int", "next:R?"))).substring(Wire.AVRO.length());
            Wire.assertRefused(
                    () -> wire.read(BodyType.of(target), Wire.AVRO + id, Notation.hex("0202".repeat(100_000) + "0200")),
                    400,
                    "200 levels",
                    "max-depth");
            for (String opening : List.of("{'n':1,'next':", "{'unknown':", "{'n':1,'next':{'R':")) {
                Wire.assertRefused(
                        () -> wire.read(BodyType.of(target), Wire.JSON + id, Notation.utf8(opening.repeat(100_000))),
                        400,
                        "200 levels");
            }
        });
        table.bytes(r("id:int"), "", Stock.gzip(Notation.utf8("{'id':1}")), "gzip as JSON")
                .isRefused(400, "looks like gzip");
        table.binary(r("id:int"), HexFormat.of().formatHex(Notation.utf8("{'id':1}")))
                .isRefused(400, "looks like JSON");
        table.binary(r("id:int"), HexFormat.of().formatHex(Stock.gzip(new byte[] {2})))
                .isRefused(400, "looks like gzip", "Content-Encoding");
        table.add(
                "Confluent's framing with no label",
                r("id:int"),
                (wire, target) -> Wire.assertRefused(
                        () -> wire.read(BodyType.of(target), Wire.AVRO, Notation.hex("00 00 00 00 07 02")),
                        target == null ? 415 : 400,
                        "Confluent"));
    }
}
