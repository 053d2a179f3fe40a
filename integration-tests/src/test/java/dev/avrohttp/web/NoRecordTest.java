package dev.avrohttp.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.avrohttp.support.Forked;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.restclient.RestTemplateBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.RequestEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** An application that sends no record is run with and without the starter's jars, and describes itself. */
@SuppressWarnings("removal")
class NoRecordTest {

    private static final String STARTER =
            ".*(/core/target/|/autoconfigure/target/(classes|[^/]*\\d\\.jar)|/starter/target/|/org/apache/avro/|/ow2/asm/).*";
    private static final String UNUSED =
            ".*(/cloud/|/openfeign/|hateoas|spring-plugin|/jetty/|/httpcomponents/|gson|actuator|boot-micrometer|boot-health).*";
    private static final String JACKSON_3 = ".*(/tools/jackson/core/jackson-databind/|spring-boot-jackson/).*";

    private static String describe(String stack, Predicate<String> classPath) throws Exception {
        String output = Forked.run(
                Forked.classPath(classPath),
                Duration.ofMinutes(2),
                "-XX:TieredStopAtLevel=1",
                Application.class.getName(),
                stack);
        return output.substring(output.indexOf("BEGIN"), output.indexOf("END"));
    }

    @ParameterizedTest
    @CsvSource({"servlet, true", "servlet, false", "reactive, true"})
    void theStarterChangesNothing(String stack, boolean jackson3) throws Exception {
        Predicate<String> own = entry -> !entry.matches(UNUSED) && (jackson3 || !entry.matches(JACKSON_3));
        String with = describe(stack, own);
        String without = describe(stack, own.and(entry -> !entry.matches(STARTER)));
        assertThat(with).startsWith("BEGIN true").contains(jackson3 ? "firstName" : "first_name", "-> 406", "-> 415");
        assertThat(without).startsWith("BEGIN false").endsWith(with.substring("BEGIN true".length()));
    }

    @Test
    void theStarterBringsNoLibraryThatSpringWouldSwitchOn() throws IOException {
        for (String module : List.of("core", "autoconfigure", "starter")) {
            String pom = Files.readString(Path.of("..", module, "pom.xml")).replaceAll("(?s)<build>.*", "");
            assertThat(Stream.of(pom.split("<dependency>"))
                            .skip(1)
                            .filter(entry -> !entry.contains("<optional>") && !entry.contains("<scope>test"))
                            .map(entry -> entry.replaceAll("(?s).*?<groupId>(.*?)<.*?<artifactId>(.*?)<.*", "$1:$2")))
                    .isNotEmpty()
                    .allMatch(
                            name -> name.matches(
                                    "dev.avrohttp:.*|org.apache.avro:avro|com.fasterxml.*|tools.*:jackson-core|.*:(slf4j-api|asm|jspecify|spring-web|spring-boot-(autoconfigure|starter))"));
        }
    }

    @com.fasterxml.jackson.databind.annotation.JsonNaming(
            com.fasterxml.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Person(String firstName) {}

    @EnableAutoConfiguration
    @RestController
    static class Application {

        @PostMapping("/mirror")
        String mirror(RequestEntity<String> request) {
            Map<String, List<String>> headers = new TreeMap<>();
            request.getHeaders().forEach(headers::put);
            headers.keySet().removeIf("host"::equalsIgnoreCase);
            return headers + " " + request.getBody();
        }

        @PostMapping("/people")
        ResponseEntity<List<Person>> people(@RequestBody List<Person> people) {
            return ResponseEntity.ok().eTag("v1").body(people);
        }

        public static void main(String[] arguments) throws Exception {
            Thread.currentThread().setUncaughtExceptionHandler((thread, ex) -> {
                ex.printStackTrace();
                System.exit(1);
            });
            ConfigurableApplicationContext context = SpringApplication.run(
                    Application.class,
                    "--spring.main.web-application-type=" + arguments[0],
                    "--server.port=0",
                    "--server.address=127.0.0.1",
                    "--logging.level.root=off");
            String url = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
            System.out.println("BEGIN " + context.containsBean("avroCodec"));
            for (Object body :
                    List.of(new Person("Ada"), List.of(new Person("Ada")), List.of(), "text", new byte[] {65})) {
                for (RestClient rest : List.of(
                        RestClient.create(),
                        context.getBean(RestClient.Builder.class).build())) {
                    System.out.println(rest.post()
                            .uri(url + "/mirror")
                            .body(body)
                            .retrieve()
                            .body(String.class));
                }
                for (RestTemplate template : List.of(
                        new RestTemplate(),
                        context.getBeanProvider(RestTemplateBuilder.class)
                                .getIfAvailable(RestTemplateBuilder::new)
                                .build())) {
                    System.out.println(template.postForObject(url + "/mirror", body, String.class));
                }
                System.out.println(context.getBean(WebClient.Builder.class)
                        .build()
                        .post()
                        .uri(url + "/mirror")
                        .bodyValue(body)
                        .retrieve()
                        .bodyToMono(String.class)
                        .block());
            }
            for (String type : List.of("application/json", "text/csv")) {
                for (String accept : List.of("*/*", "application/json", "text/csv")) {
                    for (String body : List.of("[]", "[{}]", "{")) {
                        HttpResponse<String> answer = HttpClient.newHttpClient()
                                .send(
                                        HttpRequest.newBuilder(URI.create(url + "/people"))
                                                .headers("Content-Type", type, "Accept", accept)
                                                .POST(HttpRequest.BodyPublishers.ofString(body))
                                                .build(),
                                        HttpResponse.BodyHandlers.ofString());
                        Map<String, List<String>> headers =
                                new TreeMap<>(answer.headers().map());
                        headers.keySet().removeAll(List.of("date", "content-length"));
                        System.out.println(type + " " + accept + " " + body + " -> " + answer.statusCode() + " "
                                + headers + " " + answer.body().replaceAll("\"(timestamp|requestId)\":[^,]*", ""));
                    }
                }
            }
            System.out.println("END");
            System.exit(0);
        }
    }
}
