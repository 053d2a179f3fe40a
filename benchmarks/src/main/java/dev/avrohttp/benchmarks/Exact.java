package dev.avrohttp.benchmarks;

import dev.avrohttp.AvroCodec;
import dev.avrohttp.internal.codec.memory.MemoryAccount;
import dev.avrohttp.internal.codec.memory.MemoryBudget;
import dev.avrohttp.internal.codec.support.Limits;
import dev.avrohttp.internal.exact.form.ExactDatum;
import dev.avrohttp.internal.exact.form.ExactSchema;
import dev.avrohttp.internal.exact.jackson.ExactMapper;
import dev.avrohttp.internal.exact.jackson.ExactWriter;
import dev.avrohttp.internal.exact.jackson.WriteConditions;
import dev.avrohttp.internal.web.body.AvroHttpContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;

/** The exact form, as automatic mode writes and reads it, with its default limits and all its checks. */
final class Exact implements Codec {
    private final MemoryBudget budget = AvroHttpContext.of(AvroCodec.create()).budget();
    private final ExactMapper mapper;
    private final ExactWriter writer;
    private final JavaType type;
    private @Nullable ExactSchema schema;

    Exact(ObjectMapper json, Class<?> written, Class<?> read) {
        this.mapper = new ExactMapper(json);
        this.writer = mapper.writer(written, written, () -> null);
        this.type = json.constructType(read);
    }

    @Override
    public Bytes encode(Object value) {
        MemoryAccount account = budget.openIfSpare();
        ExactDatum datum = writer.write(value, new WriteConditions(Limits.DEFAULT, account, null, false))
                .datum();
        account.close();
        schema = datum.schema();
        return new Bytes(datum.bytes().array(), datum.bytes().length());
    }

    @Override
    public Object decode(Bytes bytes) {
        ExactDatum datum = new ExactDatum(
                Objects.requireNonNull(schema),
                new dev.avrohttp.internal.codec.io.Bytes(bytes.array(), bytes.length()));
        return mapper.read(datum, type, Limits.DEFAULT, MemoryAccount.NONE).value();
    }
}
