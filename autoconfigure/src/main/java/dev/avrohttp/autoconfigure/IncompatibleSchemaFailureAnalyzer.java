package dev.avrohttp.autoconfigure;

import dev.avrohttp.compatibility.IncompatibleSchemaException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a breaking schema change without a stack trace. */
final class IncompatibleSchemaFailureAnalyzer extends AbstractFailureAnalyzer<IncompatibleSchemaException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, IncompatibleSchemaException cause) {
        return new FailureAnalysis(
                "An Avro schema is not compatible with an earlier version:\n\n"
                        + String.valueOf(cause.getMessage()).indent(4).stripTrailing(),
                "Change the schema as described. If the break is intended, relax avro.http.compatibility. If the registry refused the schema, relax the subject's compatibility setting there instead.",
                cause);
    }
}
