package dev.avrohttp.benchmarks;

import dev.avrohttp.bench.proto.Protos;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.generic.GenericRecord;

/** An echo of an order over gRPC, on loopback. The caller blocks, and its message is built once. */
final class GrpcEcho {

    private static final MethodDescriptor.Marshaller<Protos.Order> ORDERS =
            ProtoUtils.marshaller(Protos.Order.getDefaultInstance());

    private static final MethodDescriptor<Protos.Order, Protos.Order> ECHO = MethodDescriptor.newBuilder(ORDERS, ORDERS)
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("Orders/Echo")
            .build();

    private final int port;
    private final Map<Integer, ManagedChannel> channels = new HashMap<>();

    /** Handlers run on gRPC's own pool, as they must if they may block like a controller. */
    GrpcEcho() throws IOException {
        ServerServiceDefinition orders = ServerServiceDefinition.builder("Orders")
                .addMethod(ECHO, ServerCalls.asyncUnaryCall((order, answer) -> {
                    answer.onNext(order);
                    answer.onCompleted();
                }))
                .build();
        port = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(orders)
                .build()
                .start()
                .getPort();
    }

    int port() {
        return port;
    }

    /** {@code via} is the server's port, or that of something in front of it. */
    Runnable callOf(GenericRecord order, int via) {
        Protos.Order message = (Protos.Order) Protobuf.copy(order, Protos.Order.newBuilder());
        ManagedChannel channel = channels.computeIfAbsent(
                via,
                key -> NettyChannelBuilder.forAddress("127.0.0.1", key)
                        .usePlaintext()
                        .build());
        Supplier<Protos.Order> call = () -> ClientCalls.blockingUnaryCall(channel, ECHO, CallOptions.DEFAULT, message);
        if (!message.equals(call.get())) {
            throw new IllegalStateException("Another value has come back");
        }
        return () -> {
            if (call.get().getLineItemsCount() != message.getLineItemsCount()) {
                throw new IllegalStateException("Some items have not come back");
            }
        };
    }
}
