package dev.avrohttp.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.springframework.util.StringUtils;

/** A relay on loopback that counts every byte of HTTP in both directions, with headers and chunks. */
public final class CountingRelay implements AutoCloseable {

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ByteArrayOutputStream seen = new ByteArrayOutputStream();

    /** What has crossed since the last time. */
    public record Count(int bytes, boolean hasAvro, boolean hasSchema, int requests) {}

    public CountingRelay(int target) throws IOException {
        start(() -> {
            while (true) {
                Socket caller = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(caller, server));
                start(() -> relay(caller, server));
                start(() -> relay(server, caller));
            }
        });
    }

    private static void start(Callable<?> task) {
        Thread thread = new Thread(new FutureTask<>(task));
        thread.setDaemon(true);
        thread.start();
    }

    private Object relay(Socket from, Socket to) throws IOException {
        to.setTcpNoDelay(true);
        byte[] piece = new byte[64 << 10];
        try (to) {
            for (int count; (count = from.getInputStream().read(piece)) > 0; ) {
                seen.write(piece, 0, count);
                to.getOutputStream().write(piece, 0, count);
            }
        }
        return null;
    }

    public String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    public Count count(Runnable call) {
        seen.reset();
        call.run();
        String text = seen.toString(ISO_8859_1);
        // A caller can have its value before the last chunk has come.
        for (int tries = 0; tries < 200 && isInChunks(text) && !text.endsWith("0\r\n\r\n"); tries++) {
            LockSupport.parkNanos(1_000_000);
            text = seen.toString(ISO_8859_1);
        }
        return new Count(
                text.length(),
                text.contains("application/avro-exact"),
                text.contains("application/avro-exact") && !text.contains("Avro-Datum"),
                StringUtils.countOccurrencesOf(text, " HTTP/1.1\r\n"));
    }

    private static boolean isInChunks(String text) {
        int answer = text.lastIndexOf("HTTP/1.1 ");
        return text.substring(answer, text.indexOf("\r\n\r\n", answer)).contains("chunked");
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
