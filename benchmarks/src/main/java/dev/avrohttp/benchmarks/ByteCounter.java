package dev.avrohttp.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicLong;

/** Passes connections on to a port, and counts the bytes in both directions. */
final class ByteCounter {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final AtomicLong bytes = new AtomicLong();

    private interface Task {
        void run() throws IOException;
    }

    ByteCounter(int target) throws IOException {
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket caller = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                inBackground(() -> copy(caller, server));
                inBackground(() -> copy(server, caller));
            }
        });
    }

    private static void inBackground(Task task) {
        new Thread(() -> {
                    try {
                        task.run();
                    } catch (IOException closed) {
                        // The other direction has ended the connection.
                    }
                })
                .start();
    }

    private void copy(Socket from, Socket to) throws IOException {
        try (to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                bytes.addAndGet(count);
                to.getOutputStream().write(buffer, 0, count);
            }
        }
    }

    int port() {
        return listener.getLocalPort();
    }

    long bytes() {
        return bytes.get();
    }
}
