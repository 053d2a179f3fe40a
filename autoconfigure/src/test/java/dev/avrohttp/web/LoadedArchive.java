package dev.avrohttp.web;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.avrohttp.exact.Parts;
import dev.avrohttp.exact.Sources;
import dev.avrohttp.support.FuzzTargets;
import dev.avrohttp.support.Notation;
import dev.avrohttp.support.Stock;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.springframework.beans.BeanUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** A JSON service with large bodies and many classes, for {@link AutomaticLoadTest}. */
@RestController
class LoadedArchive {
    /** Each has about a kilobyte. */
    record Page(int pageNumber, String contentOfThePage) {}

    record Book(String title, List<Page> pages) {}

    /** What a caller reads of a book. Without the annotation, Jackson would hold all that a record does not take. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Title(String title) {}

    /** Its objects are large, though their data may be empty. */
    static class Wide {
        public long a0;
        public long a1;
        public long a2;
        public long a3;
        public long a4;
        public long a5;
        public long a6;
        public long a7;
        public long a8;
        public long a9;
        public long b0;
        public long b1;
        public long b2;
        public long b3;
        public long b4;
        public long b5;
        public long b6;
        public long b7;
        public long b8;
        public long b9;
        public long c0;
        public long c1;
        public long c2;
        public long c3;
        public long c4;
        public long c5;
        public long c6;
        public long c7;
        public long c8;
        public long c9;
    }

    record Shelf(Parts.Base base, List<Page> pages) {}

    private final List<byte[]> ballast = new ArrayList<>();
    private final List<WeakReference<ClassLoader>> loaders = Collections.synchronizedList(new ArrayList<>());

    /** Holds the handlers until all of their callers have been read. */
    private volatile CountDownLatch arrivals = new CountDownLatch(0);

    private volatile CompletableFuture<Void> all = new CompletableFuture<>();

    /** The arguments are the stack, and then properties. */
    public static void main(String[] arguments) throws IOException {
        App app = App.start(
                Stack.valueOf(arguments[0]),
                List.of(LoadedArchive.class),
                Arrays.copyOfRange(arguments, 1, arguments.length));
        System.out.println("Listening at " + app.url() + ".");
        // The test has gone when this ends.
        System.in.read();
        System.exit(0);
    }

    /** One page stands for all, so a book takes little of its writer's heap. */
    static Book book(int kilobytes) {
        return new Book("title", Collections.nCopies(kilobytes, new Page(7, "0123456789".repeat(100))));
    }

    /** A gzipped container of a few kilobytes, with this many empty records. */
    static byte[] emptyRecords(int count) {
        return Stock.gzip(FuzzTargets.container(
                Notation.utf8("[{'type':'array','items':[{'type':'record','name':'R0','fields':[]}]}]"),
                Notation.concat(new byte[1], Stock.varint(count), new byte[count + 1])));
    }

    @PostMapping("/expect")
    void expect(@RequestParam int callers) {
        arrivals = new CountDownLatch(callers);
        all = new CompletableFuture<Void>().completeOnTimeout(null, 1, TimeUnit.MINUTES);
    }

    @PostMapping("/async")
    CompletableFuture<Integer> async(@RequestBody Book book) {
        arrivals.countDown();
        if (arrivals.getCount() == 0) {
            all.complete(null);
        }
        return all.thenApply(unused -> book.pages().size());
    }

    @PostMapping("/blocking")
    int blocking(@RequestBody Book book) {
        return async(book).join();
    }

    @PostMapping("/title")
    Title title(@RequestBody Book book) {
        return new Title(book.title());
    }

    @GetMapping("/book")
    Book get(@RequestParam int kilobytes) {
        return book(kilobytes);
    }

    @PostMapping("/keep")
    void keep(@RequestParam int megabytes) {
        IntStream.range(0, megabytes * 16).forEach(piece -> ballast.add(new byte[64 << 10]));
    }

    @PostMapping("/wide")
    int wide(@RequestBody List<Wide> items) {
        return items.size();
    }

    /** Answers with one of many classes, whose constructors fill them. */
    @GetMapping("/model/{number}")
    Object model(@PathVariable int number) throws ClassNotFoundException {
        return BeanUtils.instantiateClass(Class.forName("Model$Root" + number));
    }

    /** Answers with a subclass from a loader of its own, alone or inside a body. */
    @GetMapping("/reloaded")
    Object reloaded(@RequestParam String folder, @RequestParam boolean alone) throws Exception {
        try (URLClassLoader loader = Sources.load(Path.of(folder))) {
            loaders.add(new WeakReference<>(loader));
            Parts.Base base = (Parts.Base) BeanUtils.instantiateClass(loader.loadClass("Reloaded"));
            return alone ? base : new Shelf(base, book(5).pages());
        }
    }

    @GetMapping("/loaders")
    long loaders() {
        System.gc();
        System.gc();
        return List.copyOf(loaders).stream()
                .filter(loader -> loader.get() != null)
                .count();
    }

    @GetMapping("/heap")
    long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
