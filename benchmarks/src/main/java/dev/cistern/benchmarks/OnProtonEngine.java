package dev.cistern.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cistern.benchmarks.AmqpLoad.Placed;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.function.Consumer;
import org.apache.qpid.protonj2.buffer.ProtonBuffer;
import org.apache.qpid.protonj2.buffer.ProtonBufferAllocator;
import org.apache.qpid.protonj2.codec.CodecFactory;
import org.apache.qpid.protonj2.codec.Decoder;
import org.apache.qpid.protonj2.codec.Encoder;
import org.apache.qpid.protonj2.engine.Engine;
import org.apache.qpid.protonj2.engine.EngineFactory;
import org.apache.qpid.protonj2.engine.IncomingDelivery;
import org.apache.qpid.protonj2.engine.Sender;
import org.apache.qpid.protonj2.engine.Session;
import org.apache.qpid.protonj2.engine.impl.ProtonDeliveryTagGenerator;
import org.apache.qpid.protonj2.types.Symbol;
import org.apache.qpid.protonj2.types.messaging.Accepted;
import org.apache.qpid.protonj2.types.messaging.AmqpValue;
import org.apache.qpid.protonj2.types.messaging.Header;
import org.apache.qpid.protonj2.types.messaging.Source;
import org.apache.qpid.protonj2.types.messaging.Target;

/** The work of {@link AmqpLoad} on the engine that the transport uses, with one thread and nothing in between. */
final class OnProtonEngine implements AmqpLoad.Client {
    private final ObjectMapper json = new ObjectMapper();
    private final Encoder encoder = CodecFactory.getDefaultEncoder();
    private final Decoder decoder = CodecFactory.getDefaultDecoder();
    private final ProtonBufferAllocator buffers = ProtonBufferAllocator.defaultAllocator();
    private final Engine engine = EngineFactory.PROTON.createNonSaslEngine();
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final byte[] input = new byte[1 << 16];
    private final Consumer<Placed> listener;
    private final Socket socket;
    private final Sender sender;
    private long sent;
    private long accepted;
    private long received;

    OnProtonEngine(int port, String name, Consumer<Placed> listener) throws IOException {
        this.listener = listener;
        socket = new Socket(AmqpLoad.loopback(), port);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(20_000);
        engine.outputConsumer(frames -> {
            byte[] bytes = new byte[frames.getReadableBytes()];
            frames.readBytes(bytes, 0, bytes.length);
            output.writeBytes(bytes);
        });
        Session session =
                engine.start().setContainerId("bench").open().session().open();
        Symbol topic = Symbol.valueOf("topic");
        session.receiver("in")
                .setSource(new Source().setAddress(name + "::" + name).setCapabilities(topic))
                .setTarget(new Target())
                .deliveryReadHandler(this::receive)
                .open()
                .addCredit(AmqpLoad.WINDOW);
        sender = session.sender("out")
                .setSource(new Source())
                .setTarget(new Target().setAddress(name).setCapabilities(topic))
                .setDeliveryTagGenerator(ProtonDeliveryTagGenerator.BUILTIN.SEQUENTIAL.createGenerator())
                .deliveryStateUpdatedHandler(delivery -> {
                    accepted += delivery.getRemoteState() instanceof Accepted ? 1 : 0;
                    delivery.settle();
                })
                .open();
    }

    @Override
    public void publish(int count) throws IOException {
        for (int number = 0; number < count; number++) {
            while (!sender.isSendable()) {
                exchange();
            }
            ProtonBuffer message = buffers.allocate(256);
            String body = json.writeValueAsString(AmqpLoad.numbered(number));
            encoder.writeObject(message, encoder.getCachedEncoderState(), new Header().setDurable(true));
            encoder.writeObject(message, encoder.getCachedEncoderState(), new AmqpValue<>(body));
            sender.next().writeBytes(message);
            sent++;
        }
        while (accepted < sent || received < sent) {
            exchange();
        }
        flush();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void receive(IncomingDelivery delivery) {
        ProtonBuffer sections = delivery.readAll();
        while (sections.isReadable()) {
            if (decoder.readObject(sections, decoder.getCachedDecoderState()) instanceof AmqpValue<?> body) {
                try {
                    listener.accept(json.readValue((String) body.getValue(), Placed.class));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
        delivery.disposition(Accepted.getInstance(), true);
        if (++received % (AmqpLoad.WINDOW / 4) == 0) {
            delivery.getLink().addCredit(AmqpLoad.WINDOW / 4);
        }
    }

    private void exchange() throws IOException {
        flush();
        int count = socket.getInputStream().read(input);
        if (count < 0) {
            throw new EOFException();
        }
        engine.ingest(buffers.copy(input, 0, count).convertToReadOnly());
    }

    private void flush() throws IOException {
        output.writeTo(socket.getOutputStream());
        output.reset();
    }
}
