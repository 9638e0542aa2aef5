package dev.wabi.benchmarks.app.spring;

import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Answers with JSON. */
@RestController
public class Orders {
    public record Order(int id, String customer, List<String> items) {}

    @GetMapping("/orders/{id}")
    public Order order(@PathVariable("id") int id) {
        return new Order(id, "Ann", List.of("tea", "bowl"));
    }
}
