package dev.avrohttp.internal.web.server;

/** The form of an answer for which the caller has offered the exact form. */
public sealed interface AnswerForm permits ExactAnswer, AnswerForm.Json, AnswerForm.WrittenJson {
    AnswerForm JSON = new Json();

    /** Jackson writes the value. */
    record Json() implements AnswerForm {}

    /** The value has been walked, so Jackson writes this in its place. */
    record WrittenJson(Object body) implements AnswerForm {}
}
