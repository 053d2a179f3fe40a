package example;

import dev.avrohttp.AvroRecord;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

@RestController
class NoteController {
    private final RestClient client;

    @AvroRecord
    record Note(String text, List<String> tags) {}

    NoteController(RestClient.Builder builder, @Value("${relay.port:${server.port:8080}}") int port) {
        this.client = builder.baseUrl("http://127.0.0.1:" + port).build();
    }

    @PostMapping("/notes")
    Note answer(@RequestBody Note note) {
        return new Note(
                "Hello, " + note.text(),
                Stream.concat(note.tags().stream(), Stream.of("seen")).toList());
    }

    @GetMapping("/notes/relay")
    Note relay(@RequestParam(defaultValue = "Ada") String text) {
        Note note = new Note(text, List.of("sent"));
        return client.post().uri("/notes").body(note).retrieve().body(Note.class);
    }
}
