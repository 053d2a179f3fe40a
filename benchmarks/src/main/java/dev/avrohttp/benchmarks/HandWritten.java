package dev.avrohttp.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.avrohttp.bench.Account;
import dev.avrohttp.bench.AccountType;
import dev.avrohttp.bench.Amount;
import dev.avrohttp.bench.LineItemRecord;
import dev.avrohttp.bench.Location;
import dev.avrohttp.bench.Order;
import dev.avrohttp.bench.ProviderData;
import dev.avrohttp.bench.ProviderId;
import dev.avrohttp.bench.Transaction;
import dev.avrohttp.bench.TransactionState;
import dev.avrohttp.bench.TransactionType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Straight-line code for two schemas. It checks nothing, and is told the size of its buffer. */
record HandWritten(boolean orders, int size) implements Codec {
    private static final VarHandle DOUBLE =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final ProviderId[] PROVIDERS = ProviderId.values();
    private static final AccountType[] ACCOUNTS = AccountType.values();
    private static final TransactionType[] TYPES = TransactionType.values();
    private static final TransactionState[] STATES = TransactionState.values();

    @Override
    public Bytes encode(Object value) {
        Cursor out = new Cursor(new byte[size]);
        if (orders) {
            write((Order) value, out);
        } else {
            write((Transaction) value, out);
        }
        return new Bytes(out.bytes, out.at);
    }

    @Override
    public Object decode(Bytes bytes) {
        Cursor in = new Cursor(bytes.array());
        return orders ? order(in) : transaction(in);
    }

    private static void write(Order order, Cursor out) {
        out.put(order.getOrderId());
        out.putOptional(order.getCartUrl(), 0);
        out.put(order.getLineItems().size());
        for (LineItemRecord item : order.getLineItems()) {
            out.put(item.getSku());
            out.putOptional(item.getDescription(), 0);
        }
        out.put(0);
    }

    private static Order order(Cursor in) {
        String id = in.text();
        String cart = in.number() == 0 ? in.text() : null;
        int count = (int) in.number();
        List<LineItemRecord> items = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            items.add(new LineItemRecord(in.text(), in.number() == 0 ? in.text() : null));
        }
        return new Order(id, cart, items);
    }

    private static void write(Transaction transaction, Cursor out) {
        out.put(transaction.getId());
        out.put(transaction.getVersion());
        out.put(transaction.getProviderId().ordinal());
        ProviderData provider = transaction.getProviderData();
        out.put(provider.getMcc());
        out.put(provider.getMerchantName());
        out.putDouble(provider.getMerchantLocation().getLatitude());
        out.putDouble(provider.getMerchantLocation().getLongitude());
        write(transaction.getSource(), out);
        write(transaction.getTarget(), out);
        out.put(transaction.getDescription());
        out.put(transaction.getType().ordinal());
        out.put(transaction.getState().ordinal());
        out.put(transaction.getAmount().getCurrencyCode());
        out.put(transaction.getAmount().getUnits());
        out.put(transaction.getAmount().getNanos());
        out.put(transaction.getTimestampInMs());
    }

    private static void write(Account account, Cursor out) {
        out.put(account.getInternalId());
        out.putOptional(account.getExternalId(), 1);
        out.put(account.getExternalType() == null ? 0 : 1);
        if (account.getExternalType() != null) {
            out.put(account.getExternalType().ordinal());
        }
    }

    private static Transaction transaction(Cursor in) {
        return new Transaction(
                in.text(),
                (int) in.number(),
                PROVIDERS[(int) in.number()],
                new ProviderData(in.text(), in.text(), new Location(in.real(), in.real())),
                account(in),
                account(in),
                in.text(),
                TYPES[(int) in.number()],
                STATES[(int) in.number()],
                new Amount(in.text(), in.number(), (int) in.number()),
                in.number());
    }

    private static Account account(Cursor in) {
        return new Account(
                in.text(), in.number() == 0 ? null : in.text(), in.number() == 0 ? null : ACCOUNTS[(int) in.number()]);
    }

    private static final class Cursor {
        private final byte[] bytes;
        private int at;

        Cursor(byte[] bytes) {
            this.bytes = bytes;
        }

        void put(long value) {
            long rest = (value << 1) ^ (value >> 63);
            for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
                bytes[at++] = (byte) (rest | 0x80);
            }
            bytes[at++] = (byte) rest;
        }

        void put(String text) {
            byte[] utf8 = text.getBytes(UTF_8);
            put(utf8.length);
            System.arraycopy(utf8, 0, bytes, at, utf8.length);
            at += utf8.length;
        }

        void putOptional(@Nullable String text, int branch) {
            put(text == null ? 1 - branch : branch);
            if (text != null) {
                put(text);
            }
        }

        void putDouble(double value) {
            DOUBLE.set(bytes, at, value);
            at += Double.BYTES;
        }

        long number() {
            int next = bytes[at++];
            long value = next & 0x7F;
            for (int shift = 7; next < 0; shift += 7) {
                next = bytes[at++];
                value |= (long) (next & 0x7F) << shift;
            }
            return (value >>> 1) ^ -(value & 1);
        }

        String text() {
            int length = (int) number();
            at += length;
            return new String(bytes, at - length, length, UTF_8);
        }

        double real() {
            at += Double.BYTES;
            return (double) DOUBLE.get(bytes, at - Double.BYTES);
        }
    }
}
