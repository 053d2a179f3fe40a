package dev.avrohttp.cases;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.util.List;
import org.apache.avro.generic.GenericRecord;

final class VersionCases {
    private VersionCases() {}

    @SuppressWarnings("unchecked")
    static void addTo(CaseTable table) {
        String added = r("id:int", "note:string?", "tags:[{'type':'array','items':'string'},'null']=[]");
        table.evolved(r("id:int"), "02", added).gives("{'id':1,'note':null,'tags':[]}");
        table.evolved(r("id:int"), "02", added).satisfies((wire, record) -> {
            assertThat((List<String>) record.get("tags"))
                    .as("a default that an earlier record changed")
                    .isEmpty();
            ((List<String>) record.get("tags")).add("changed");
        });
        table.evolved(r("tag:string", "id:int"), "02 61 02", r("id:int")).gives("{'id':1}");
        table.evolved(r("a:int", "b:int"), "02 04", r("b:long", "a:double")).gives("{'b':2,'a':1.0}");
        table.evolved(r("sum:int"), "06", r("total<sum:int")).gives("{'total':3}");
        String abc = r("e:{'type':'enum','name':'E','symbols':['A','B','C']}");
        table.evolved(abc, "04", r("e:{'type':'enum','name':'E','symbols':['A','B'],'default':'A'}"))
                .gives("{'e':'A'}");
        table.evolved(abc, "04", r("e:{'type':'enum','name':'E','symbols':['A','B']}"))
                .isRefused(422, "\"C\"", "$.e");
        table.evolved(abc, "02", r("e:{'type':'enum','name':'E','symbols':['A','B']}"))
                .gives("{'e':'B'}");
        table.evolved(
                        named("Old", "id:int"),
                        "02",
                        "{'aliases':['Old']," + named("New", "id:int").substring(1))
                .gives("{'id':1}");
        table.evolved(named("Old", "id:int"), "02", named("New", "id:int")).isRefused(422, "Old", "New", "alias");
        table.evolved(r("id:int"), "02", r("id:int", "x:int")).isRefused(422, "$.x", "default");
        table.evolved(r("id:long"), "02", r("id:int")).isRefused(422, "$.id", "long");
        table.evolved(r("id:int?"), "02 02", r("id:int")).gives("{'id':1}");
        table.evolved(r("id:int?"), "00", r("id:int")).isRefused(422, "$.id", "null");
        table.evolved(r("s:bytes"), "04 C3 28", r("s:string")).isRefused(400, "UTF-8");
        table.evolved(r("d:decimal(6,2)"), "04 04 D2", r("d:decimal(7,3)")).gives("{'d':12.340}");
        table.evolved(r("d:decimal(7,3)"), "04 30 34", r("d:decimal(10,2)")).gives("{'d':12.34}");
        table.evolved(r("d:decimal(7,3)"), "04 04 D2", r("d:decimal(10,2)")).isRefused(422, "1.234", "$.d");
        table.evolved(r("at:timestamp-millis"), "D0 0F", r("at:timestamp-micros"))
                .gives("{'at':'1970-01-01T00:00:01Z'}");
        table.evolved(r("at:timestamp-micros"), "D0 0F", r("at:timestamp-millis"))
                .gives("{'at':'1970-01-01T00:00:00.001Z'}");
        table.evolved(r("at:timestamp-micros"), "02", r("at:timestamp-millis")).isRefused(422, "whole milliseconds");
        table.evolved(r("at:date"), "02", r("at:timestamp-millis")).isRefused(422, "date", "$.at");
        table.evolved(r("at:local-timestamp-millis"), "02", r("at:timestamp-millis"))
                .isRefused(422, "local-timestamp-millis");
        table.add("a peer's java-class", r("s:string"), (wire, target) -> {
            byte[] body = Stock.container(
                    Notation.schema(r("s:{'type':'string','java-class':'java.io.File'}")),
                    "null",
                    List.of(Notation.hex("02 61")));
            GenericRecord record = (GenericRecord) wire.read(BodyType.of(target), Wire.AVRO, body);
            assertThat(record.get("s")).isEqualTo("a");
            assertThat(record.getSchema().toString()).doesNotContain("java.io.File");
        });
    }
}
