package dev.avrohttp.classes;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.Nulls;
import dev.avrohttp.AvroRecord;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.EnumSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.UUID;

/** Classes that between them use every supported type, and many of Jackson's annotations. */
final class Samples {

    private Samples() {}

    @AvroRecord
    record Primitives(
            boolean flag, byte tiny, short small, char letter, int count, long serial, float share, double ratio) {}

    @AvroRecord
    record Boxes(
            Boolean flag,
            Byte tiny,
            Short small,
            Character letter,
            Integer count,
            Long serial,
            Float share,
            Double ratio) {}

    @AvroRecord
    record Values(
            String someText,
            byte[] rawBytes,
            UUID id,
            BigDecimal total,
            BigInteger huge,
            URI link,
            Currency currency) {}

    @AvroRecord
    record Times(
            Instant instant,
            LocalDate date,
            LocalTime time,
            LocalDateTime local,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            OffsetTime offsetTime,
            Duration duration,
            Period period,
            Year year,
            YearMonth yearMonth,
            MonthDay monthDay,
            ZoneId zone,
            ZoneOffset shift,
            Month month,
            DayOfWeek day,
            Date old) {}

    @AvroRecord
    record Patterns(
            @JsonFormat(pattern = "uuuu-MM-dd HH:mm") LocalDateTime minute,
            @JsonFormat(pattern = "HH:mm") List<LocalTime> hours,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long serial) {}

    @AvroRecord
    record Optionals(
            Optional<String> text,
            Optional<Line> line,
            Optional<List<Short>> list,
            OptionalInt count,
            OptionalLong serial,
            OptionalDouble ratio,
            List<Optional<Instant>> each) {}

    @AvroRecord
    record Groups(
            List<Line> list,
            Set<String> set,
            Collection<Long> any,
            SortedSet<Integer> sorted,
            EnumSet<Colour> colours,
            LinkedList<UUID> linked,
            List<List<Character>> nested,
            Set<Set<Byte>> sets,
            Map<String, Line> map,
            SortedMap<String, OffsetDateTime> sortedMap,
            Map<String, List<String>> lists,
            Map<String, Optional<String>> maybes) {}

    @AvroRecord
    record Rows(
            int[] ints,
            long[] longs,
            double[] doubles,
            float[] floats,
            short[] shorts,
            boolean[] flags,
            char[] letters,
            String[] texts,
            Line[] lines,
            int[][] grid,
            byte[][] blobs,
            List<String>[] lists) {}

    record Line(String sku, int quantity) {}

    enum Colour {
        RED,
        @JsonProperty("light-green")
        GREEN,
        BLUE {
            @Override
            public String toString() {
                return "blue";
            }
        }
    }

    enum Size {
        SMALL("s"),
        LARGE("2xl");

        private final String code;

        Size(String code) {
            this.code = code;
        }

        @JsonValue
        String code() {
            return code;
        }

        @JsonCreator
        static Size of(String code) {
            return code.equals("s") ? SMALL : LARGE;
        }
    }

    @AvroRecord
    record Tree(Colour colour, Size size, Tree left, List<Tree> children) {}

    @AvroRecord
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    sealed interface Shape {}

    record Circle(double radius) implements Shape {}

    sealed interface Cornered extends Shape {}

    record Square(int side) implements Cornered {}

    record Group(List<Shape> members) implements Cornered {}

    record Dot() implements Shape {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({@JsonSubTypes.Type(Dog.class), @JsonSubTypes.Type(Cat.class)})
    static class Animal {
        public String name;
    }

    static class Dog extends Animal {
        public int tricks;
    }

    static class Cat extends Animal {}

    @AvroRecord
    record Drawing(Shape main, Map<String, Shape> layers, Animal pet, List<Animal> herd) {}

    @AvroRecord
    record Slice<T>(long total, List<T> items, T first) {}

    @AvroRecord
    record Slices(Slice<Line> lines, Slice<String> texts, Slice<Slice<Instant>> nested, Slice<int[]> arrays) {}

    static class Base<I> {
        private I id;

        public I getId() {
            return id;
        }

        public void setId(I id) {
            this.id = id;
        }
    }

    @AvroRecord
    @JsonIgnoreProperties("scratch")
    static class Bean extends Base<UUID> {
        public String open;
        public String scratch;

        @JsonIgnore
        public String secret;

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public String password;

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public String role = "guest";

        @JsonProperty("e-mail")
        private String mail;

        @JsonSetter(nulls = Nulls.SKIP)
        public String kept = "initial";

        @JsonSetter(nulls = Nulls.AS_EMPTY)
        public List<String> neverNull;

        public List<String> tags = new ArrayList<>(List.of("initial"));
        private String trimmed;
        private String nick;
        private int age = 7;

        public String getTrimmed() {
            return trimmed;
        }

        public Bean setTrimmed(String text) {
            trimmed = text == null ? "none" : text.strip();
            return this;
        }

        public Optional<String> getNick() {
            return Optional.ofNullable(nick);
        }

        public void setNick(String nick) {
            this.nick = nick;
        }

        public int getAge() {
            return age;
        }

        public void setAge(int age) {
            this.age = age;
        }

        public boolean isAdult() {
            return age >= 18;
        }
    }

    @AvroRecord
    static final class Created {
        private final String name;
        private final long serial;
        public Line extra;

        private Created(String name, long serial) {
            this.name = name;
            this.serial = serial;
        }

        @JsonCreator
        static Created of(@JsonProperty("serial") long serial, @JsonProperty("name") String name) {
            return new Created(name, serial);
        }

        public String getName() {
            return name;
        }

        public long getSerial() {
            return serial;
        }
    }

    @AvroRecord
    record Hiding(
            String shown,
            @JsonIgnore Optional<String> maybe,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            Optional<String> told,

            @JsonIgnore String secret,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            String password,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            String role,

            Pair whole,
            @JsonIgnoreProperties("right") Pair part,
            @JsonIncludeProperties("right") List<Pair> parts) {}

    record Pair(String left, String right) {}

    @AvroRecord
    @JsonInclude(JsonInclude.Include.NON_DEFAULT)
    static class Defaults {
        public String text = "initial";
        public int count = 3;
        public List<String> none;
    }

    @AvroRecord
    record Mixed(
            dev.avrohttp.fixture.v1.Order order,
            List<dev.avrohttp.fixture.v1.Item> items,
            dev.avrohttp.fixture.v1.Status status) {}

    @AvroRecord
    record Wide(
            String f0,
            int f1,
            Long f2,
            Instant f3,
            List<String> f4,
            double f5,
            short f6,
            String f7,
            int f8,
            Long f9,
            Instant f10,
            List<String> f11,
            double f12,
            short f13,
            String f14,
            int f15,
            Long f16,
            Instant f17,
            List<String> f18,
            double f19,
            short f20,
            String f21,
            int f22,
            Long f23,
            Instant f24,
            List<String> f25,
            double f26,
            short f27,
            String f28,
            int f29,
            Long f30,
            Instant f31,
            List<String> f32,
            double f33,
            short f34,
            String f35,
            int f36,
            Long f37,
            Instant f38,
            List<String> f39,
            double f40,
            short f41,
            String f42,
            int f43,
            Long f44,
            Instant f45,
            List<String> f46,
            double f47,
            short f48,
            String f49,
            int f50,
            Long f51,
            Instant f52,
            List<String> f53,
            double f54,
            short f55,
            String f56,
            int f57,
            Long f58,
            Instant f59,
            List<String> f60,
            double f61,
            short f62,
            String f63,
            int f64,
            Long f65,
            Instant f66,
            List<String> f67,
            double f68,
            short f69) {}
}
