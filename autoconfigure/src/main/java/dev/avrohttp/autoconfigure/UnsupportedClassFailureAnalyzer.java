package dev.avrohttp.autoconfigure;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Reports a marked class that can have no schema without a stack trace. */
final class UnsupportedClassFailureAnalyzer extends AbstractFailureAnalyzer<UnsupportedClassException> {
    @Override
    protected FailureAnalysis analyze(Throwable failure, UnsupportedClassException cause) {
        return new FailureAnalysis(
                cause.getMessage(), "Make that change, or remove @AvroRecord so that the class stays JSON.", cause);
    }
}
