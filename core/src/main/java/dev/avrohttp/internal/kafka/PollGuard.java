package dev.avrohttp.internal.kafka;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Lets a deserializer take back the poll that it runs in. The consumer seeks to where that poll began and returns no
 * records, so it stays in its group, and can be stopped, for as long as the registry is away.
 */
public final class PollGuard implements InvocationHandler {
    /** Kafka gives a deserializer no link to its consumer, other than running it on the thread that polls. */
    private static final ThreadLocal<PollGuard> POLLING = new ThreadLocal<>();

    private final Consumer<?, ?> consumer;
    private boolean takenBack;

    private PollGuard(Consumer<?, ?> consumer) {
        this.consumer = consumer;
    }

    @SuppressWarnings("unchecked")
    public static <K, V> Consumer<K, V> around(Consumer<K, V> consumer) {
        return (Consumer<K, V>) Proxy.newProxyInstance(
                Consumer.class.getClassLoader(), new Class<?>[] {Consumer.class}, new PollGuard(consumer));
    }

    /** Returns false if this thread is not fetching for a guarded poll. A callback within the poll may be reading something else. */
    static boolean takeBack() {
        PollGuard guard = POLLING.get();
        if (guard == null
                || StackWalker.getInstance()
                        .walk(frames -> frames.map(StackWalker.StackFrame::getMethodName)
                                .anyMatch(name -> name.startsWith("onPartitions") || name.equals("onComplete")))) {
            return false;
        }
        guard.takenBack = true;
        return true;
    }

    static boolean isTakenBack() {
        PollGuard guard = POLLING.get();
        return guard != null && guard.takenBack;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) throws Throwable {
        if (method.getName().equals("equals")) {
            return proxy == arguments[0];
        }
        if (!method.getName().equals("poll")) {
            return call(method, arguments);
        }
        takenBack = false;
        POLLING.set(this);
        try {
            ConsumerRecords<?, ?> records = (ConsumerRecords<?, ?>) Objects.requireNonNull(call(method, arguments));
            if (!takenBack) {
                return records;
            }
            for (TopicPartition partition : records.partitions()) {
                consumer.seek(partition, records.records(partition).get(0).offset());
            }
            return ConsumerRecords.empty();
        } finally {
            POLLING.remove();
        }
    }

    private @Nullable Object call(Method method, @Nullable Object[] arguments) throws Throwable {
        try {
            return method.invoke(consumer, arguments);
        } catch (InvocationTargetException ex) {
            throw Objects.requireNonNullElse(ex.getCause(), ex);
        }
    }
}
