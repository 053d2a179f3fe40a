package dev.avrohttp.cases;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Wire;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;

final class JsonCases {
    private JsonCases() {}

    static void addTo(CaseTable table) {
        fields(table);
        unions(table);
        numbers(table);
        text(table);
    }

    private static void fields(CaseTable table) {
        String defaults = r("id:int", "note:string?", "n:int=5");
        table.json(defaults, "{'id':1}").gives("{'id':1,'note':null,'n':5}");
        table.json(defaults, "{}").isRefused(400, "The required field $.id is missing.");
        table.json(defaults, "{'id':null}").isRefused(400, "$.id", "null");
        table.json(r("u:['string','null']"), "{}").gives("{'u':null}");
        table.json(defaults, "{'x':{'id':9,'y':[{}]},'n':2,'id':1,'z':0}").gives("{'id':1,'note':null,'n':2}");
        table.json(defaults, "{'id':1, /* why */ 'n':2,}").gives("{'id':1,'note':null,'n':2}");
        for (String twice : List.of("{'id':1,'id':2}", "{'id':1,'x':1,'x':2}", "{'id':1,'x':{'k':1,'k':2}}")) {
            table.json(defaults, twice).isRefused(400, "twice");
        }
        table.json(r("m:int{}"), "{'m':{'k':1,'k':2}}").isRefused(400, "twice", "$.m");
        table.json(defaults, "{'id':1}{'id':2}").isRefused(400, "a second JSON value");
        table.json(defaults, "[{'id':1}]").isRefused(400, "an object", "an array");
        table.json(defaults, "null").isRefused(400, "null");
        table.json(defaults, "{'id':1").isRefused(400, "valid JSON");
        table.json(r("total<sum:int"), "{'sum':3}").gives("{'total':3}");
        String loose = r(
                "orderId:string='none'",
                "kind:{'type':'enum','name':'K','symbols':['OTHER','PURCHASE'],'default':'OTHER'}='OTHER'");
        table.json(loose, "{'OrderId':'a','kind':'purchase'}").gives("{'orderId':'a','kind':'PURCHASE'}");
        table.json(loose, "{'order_id':'b','orderId':'a','kind':'gift'}").gives("{'orderId':'a','kind':'OTHER'}");
        table.json(loose, "{'order_id':'b','OrderID':'a'}").isRefused(400, "$.orderId", "different spellings");
        table.json(r("ab:int=0", "a_b:int=0"), "{'AB':1}").isRefused(400, "resembles several");
        table.json(r("e:{'type':'enum','name':'E','symbols':['A','B']}"), "{'e':'C'}")
                .isRefused(400, "[A, B]", "\"C\"", "$.e");
        table.json(r("pin!:int"), "{'pin':'12x4'}").isRefused(400, "at $.pin but found a masked value");
    }

    private static void unions(CaseTable table) {
        table.json(r("note:string?"), "{'note':'hi'}").gives("{'note':'hi'}");
        table.json(r("note:string?"), "{'note':{'string':'hi'}}")
                .satisfies((wire, record) -> assertThat(wire.write(record, Wire.AVRO_JSON))
                        .isEqualTo(Notation.utf8("{'note':{'string':'hi'}}")));
        String both = r("u:['string',{'type':'map','values':'string'}]");
        table.avroJson(both, "{'u':{'string':'hi'}}").gives("{'u':'hi'}");
        table.plain(both, "{'u':{'string':'hi'}}").gives("{'u':{'string':'hi'}}");
        String pay = r("pay:[{'type':'record','name':'Card','fields':[{'name':'last4','type':'string','default':''}]},"
                + named("Bank", "iban:string=''") + "]");
        table.json(pay, "{'pay':{'iban':'X'}}").gives("{'pay':{'iban':'X'}}");
        table.json(pay, "{'pay':{}}").isRefused(400, "$.pay", "Card\": ...}", "Bank\": ...}");
        table.json(pay, "{'pay':{'Crad':{'last4':'1'}}}").isRefused(400, "Crad");
        String twins = r("u:[" + named("A", "x:int") + "," + named("B", "x:int") + "]");
        table.json(twins, "{'u':{'B':{'x':1}}}").gives("{'u':{'B':{'x':1}}}");
        table.json(twins, "{'u':{'x':1}}").isRefused(400, "fits two", "A\": ...}");
        table.json(r("u:['int','string']"), "{'u':'1'}").gives("{'u':'1'}");
    }

    private static void numbers(CaseTable table) {
        table.json(r("n:long"), "{'n':9007199254740993}").gives("{'n':9007199254740993}");
        table.json(r("n:long"), "{'n':'9007199254740993'}").gives("{'n':9007199254740993}");
        table.json(r("n:long"), "{'n':9223372036854775808}").isRefused(400, "a long");
        table.json(r("id:int"), "{'id':1.0}").gives("{'id':1}");
        for (String misfit : List.of("2147483648", "1.5", "1e999999999", "1e-999999999", "true", "''")) {
            table.json(r("id:int"), "{'id':" + misfit + "}").isRefused(400, "an int", "$.id");
        }
        table.json(r("v:double[]"), "{'v':['NaN','Infinity','-Infinity',-0.0,1]}")
                .gives("{'v':['NaN','Infinity','-Infinity',-0.0,1.0]}");
        table.json(r("v:double[]"), "{'v':[1,1e999]}").isRefused(400, "$.v[1]");
        String price = r("d:decimal(10,2)");
        table.plain(price, "{'d':12.34}").gives("{'d':12.34}");
        table.plain(price, "{'d':'12.34'}").gives("{'d':12.34}");
        table.plain(r("d:decimal(30,2)"), "{'d':1234567890123456789012345.67}")
                .gives("{'d':1234567890123456789012345.67}");
        table.plain(price, "{'d':'12,34'}").isRefused(400, "such as 12.34");
        for (String misfit : List.of("1e999999999", "1e-999999999", "12.345")) {
            table.plain(price, "{'d':" + misfit + "}").isRefused(400, "decimal(10,2)");
        }
        table.avroJson(price, "{'d':'\\u0004\\u00d2'}").gives("{'d':12.34}");
        table.avroJson(price, "{'d':'\\u0100'}").isRefused(400, "U+00FF");
        table.avroJson(price, "{'d':'\\u007fabcde'}")
                .isRefusedIfConverted("{'d':'0x7f6162636465'}", "decimal(10,2)", "digits");
        for (String time : List.of(
                "'2026-03-01T10:00:00Z'", "'2026-03-01T11:00:00+01:00'", "'2026-03-01 10:00:00Z'", "1772359200000")) {
            table.json(r("at:timestamp-millis"), "{'at':" + time + "}").gives("{'at':'2026-03-01T10:00:00Z'}");
        }
        for (String time : List.of("'2026-03-01T10:00:00'", "'01/03/2026'", "'2026-02-30T10:00:00Z'")) {
            table.json(r("at:timestamp-millis"), "{'at':" + time + "}").isRefused(400, "2026-03-01T10:00:00Z", "$.at");
        }
    }

    private static void text(CaseTable table) {
        String body = Notation.json("{\r\n's':'é'\r\n}\r\n");
        for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
            table.bytes(r("s:string"), "", body.getBytes(Charset.forName(charset)), charset)
                    .gives("{'s':'é'}");
            table.bytes(
                            r("s:string"),
                            ";charset=UTF-8",
                            ("\uFEFF" + body).getBytes(Charset.forName(charset)),
                            charset + " with a mark")
                    .gives("{'s':'é'}");
        }
        byte[] latin = body.getBytes(StandardCharsets.ISO_8859_1);
        table.bytes(r("s:string"), ";charset=ISO-8859-1", latin, "Latin-1").gives("{'s':'é'}");
        table.bytes(r("s:string"), "", latin, "Latin-1, unlabelled").isRefused(400, "UTF-8", "charset");
        table.bytes(r("s:string"), ";charset=US-ASCII", latin, "Latin-1 as ASCII")
                .isRefused(400, "US-ASCII");
        table.json(r("s:string"), "{'s':'\\ud83d'}").isRefused(400, "surrogate");
        table.plain(r("b:bytes"), "{'b':'/+8='}").gives("{'b':'/+8='}");
        table.plain(r("b:bytes"), "{'b':'not base64!'}").isRefused(400, "Base64");
    }
}
