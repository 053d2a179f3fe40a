package dev.avrohttp.codec;

import static dev.avrohttp.support.Notation.named;
import static dev.avrohttp.support.Notation.r;
import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.Lossless;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.codec.type.BodyType;
import dev.avrohttp.support.Generator;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import dev.avrohttp.support.Wire;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.Conversion;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.IndexedRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Public, since generated classes name its conversions. */
public class CustomConversionTest {
    private static final String PRICE =
            "{'logicalType':'test-money'," + named("Price", "cents:long").substring(1);
    private static final String TAGS = "{'type':'array','items':'string','logicalType':'test-set'}";
    private static final byte[] DATUM = Notation.hex("04 02 62 02 61 00  00 0A  04 0C  02 0E 00");
    private static Class<?> type;

    public static final class SetConversion extends Conversion<TreeSet<?>> {
        @Override
        @SuppressWarnings("unchecked")
        public Class<TreeSet<?>> getConvertedType() {
            return (Class<TreeSet<?>>) (Class<?>) TreeSet.class;
        }

        @Override
        public String getLogicalTypeName() {
            return "test-set";
        }

        @Override
        public TreeSet<?> fromArray(Collection<?> value, Schema schema, LogicalType logical) {
            return new TreeSet<>(value);
        }

        @Override
        public Collection<?> toArray(TreeSet<?> value, Schema schema, LogicalType logical) {
            return List.copyOf(value);
        }
    }

    public static final class MoneyConversion extends Conversion<BigInteger> {
        @Override
        public Class<BigInteger> getConvertedType() {
            return BigInteger.class;
        }

        @Override
        public String getLogicalTypeName() {
            return "test-money";
        }

        @Override
        public BigInteger fromRecord(IndexedRecord value, Schema schema, LogicalType logical) {
            return BigInteger.valueOf((Long) value.get(0));
        }

        @Override
        public IndexedRecord toRecord(BigInteger value, Schema schema, LogicalType logical) {
            IndexedRecord record = new GenericData.Record(schema);
            record.put(0, value.longValueExact());
            return record;
        }
    }

    public static final class SetType implements LogicalTypes.LogicalTypeFactory {
        @Override
        public LogicalType fromSchema(Schema schema) {
            return new LogicalType(getTypeName());
        }

        @Override
        public String getTypeName() {
            return "test-set";
        }
    }

    public static final class MoneyType implements LogicalTypes.LogicalTypeFactory {
        @Override
        public LogicalType fromSchema(Schema schema) {
            return new LogicalType(getTypeName());
        }

        @Override
        public String getTypeName() {
            return "test-money";
        }
    }

    /** Avro's generator writes code that does not compile for a field whose whole type is a converted record. */
    private static Schema schema(String price) {
        return Notation.schema(
                r("tags:" + TAGS, "price:[" + price + ",'int']", "either:['null','int','Price']", "all:Price[]"),
                "converted");
    }

    @BeforeAll
    static void generate() {
        LogicalTypes.register(new SetType());
        LogicalTypes.register(new MoneyType());
        type = Generator.USUAL
                .classes(List.of(schema(PRICE)), SetConversion.class, MoneyConversion.class)
                .get(0);
    }

    @Test
    void arraysAndRecordsAreConvertedInEveryFormat() {
        for (Wire wire : List.of(Wire.create(), Wire.create(false, Limits.DEFAULT))) {
            GenericRecord record = (GenericRecord) wire.read(type, Wire.AVRO, DATUM);
            assertThat(wire.show(record))
                    .isEqualTo("{'tags':['a','b'],'price':{'cents':5},'either':{'cents':6},'all':[{'cents':7}]}");
            for (String format : List.of(Wire.AVRO, Wire.JSON, Wire.AVRO_JSON)) {
                GenericRecord again = (GenericRecord) wire.read(type, format, wire.write(record, format));
                assertThat(again.get("tags")).isInstanceOf(TreeSet.class).isEqualTo(Set.of("a", "b"));
                assertThat(List.of(again.get("price"), again.get("either"), again.get("all")))
                        .containsExactly(BigInteger.valueOf(5), BigInteger.valueOf(6), List.of(BigInteger.valueOf(7)));
            }
            record.put("price", BigInteger.TEN.pow(30));
            Wire.assertRefused(() -> wire.write(record, Wire.AVRO), 500, "$.price", "conversion refuses");
        }
    }

    @Test
    void losslessKeepsAnUnchangedValueAndRefusesToDropAChangedOnesFields() {
        Wire wire = Wire.create();
        Schema newer = schema("{'logicalType':'test-money',"
                + named("Price", "cents:long", "unit:int=0").substring(1));
        byte[] datum = Notation.hex("04 02 62 02 61 00  00 0A 02  00  00");
        Lossless<?> body = (Lossless<?>) wire.read(
                new BodyType.Generated(BodyType.Kind.RECORD, type, true),
                Wire.AVRO,
                Stock.container(newer, "null", List.of(datum)));
        assertThat(wire.write(body, Wire.AVRO)).isEqualTo(datum);
        body.get().put(0, new TreeSet<>(Set.of("c")));
        assertThat(wire.write(body, Wire.AVRO)).isEqualTo(Notation.hex("02 02 63 00  00 0A 02  00  00"));
        body.get().put(1, BigInteger.ONE);
        Wire.assertRefused(() -> wire.write(body, Wire.AVRO), 500, "$.price", "has a custom Conversion");
    }
}
