package example;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class GreetingController {
    @PostMapping("/greetings")
    Greeting greet(@RequestBody Greeting greeting) {
        return Greeting.newBuilder(greeting)
                .setText("Hello, " + greeting.getText())
                .setMood(Mood.GLAD)
                .build();
    }
}
