package dev.avrohttp.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;

/** The syntax of subjects. One that starts with {@code :.name:} is in the context of that name, which has ids of its own. */
public final class Subjects {
    private Subjects() {}

    /** Returns the prefix that names a subject's context, which is empty for the default one. */
    public static String context(String subject) {
        return subject.startsWith(":.") ? subject.substring(0, subject.indexOf(':', 2) + 1) : "";
    }

    static String encode(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    static String path(String subject) {
        return "/subjects/" + encode(subject);
    }

    static String versions(String subject) {
        return path(subject) + "/versions";
    }
}
