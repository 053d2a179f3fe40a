package dev.avrohttp.sample.order.compare;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Passes TCP connections on to a server no faster than a link would, and counts their bytes. It limits bandwidth only: it
 * adds no distance, and loses no packets.
 */
final class Relay implements AutoCloseable {
    /** A thread oversleeps by about this much, which would be a whole small message at 100 Mbit/s. */
    private static final long SPIN_NANOS = 100_000;

    private final URI target;
    private final Link link;
    private final ServerSocket listener;
    private final AtomicLong bytes = new AtomicLong();

    Relay(URI target, Link link) {
        this.target = target;
        this.link = link;
        try {
            this.listener = new ServerSocket(0, 0, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
        start(this::accept);
    }

    /** The server's URL by way of this relay. */
    String url() {
        return UriComponentsBuilder.fromUri(target)
                .host("127.0.0.1")
                .port(listener.getLocalPort())
                .toUriString();
    }

    /** The bytes that have passed so far, in both directions. */
    long bytes() {
        return bytes.get();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                start(() -> serve(client));
            }
        } catch (IOException closed) {
            // The application is stopping.
        }
    }

    private void serve(Socket client) {
        try (client;
                Socket server = new Socket()) {
            server.connect(new InetSocketAddress(target.getHost(), target.getPort() < 0 ? 80 : target.getPort()), 1000);
            start(() -> pass(client, server));
            pass(server, client);
        } catch (IOException serverIsDown) {
            // The client finds its connection closed, and reports that.
        }
    }

    private void pass(Socket from, Socket to) {
        byte[] buffer = new byte[16 << 10];
        try (from;
                to) {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
                waitUntil(System.nanoTime() + link.nanosFor(count));
                bytes.addAndGet(count);
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException closed) {
            // One end has gone, and the other is now closed too.
        }
    }

    private static void waitUntil(long time) {
        for (long left = time - System.nanoTime(); left > 0; left = time - System.nanoTime()) {
            if (left > SPIN_NANOS) {
                LockSupport.parkNanos(left - SPIN_NANOS);
            } else {
                Thread.onSpinWait();
            }
        }
    }

    private static void start(Runnable work) {
        Thread thread = new Thread(work, "relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
