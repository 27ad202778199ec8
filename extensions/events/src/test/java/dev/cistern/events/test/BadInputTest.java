package dev.cistern.events.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.events.Envelope;
import dev.cistern.events.EventSettings;
import dev.cistern.events.Events;
import dev.cistern.events.Listener;
import dev.cistern.events.Transport;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    record Note(String text, int count, Object any) {}

    record Scores(Map<String, Integer> byUser) {}

    record Tagged(@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) Object any) {}

    record Naming(List<Class<?>> types) {}

    private final BlockingQueue<Object> outcomes = new LinkedBlockingQueue<>();
    private Transport.Link link;

    private final Container app = Container.of(Registry.of(binder -> {
                binder.provide(
                        Transport.class, timeout -> link = Transport.inProcess().connect(timeout));
                binder.provide(
                        EventSettings.class,
                        EventSettings.DEFAULT.maxBodyBytes(2000).onDeadLetter(letter -> outcomes.add(letter.reason())));
                binder.include(Listener.using("notes", Note.class, (scope, note) -> outcomes.add(note)));
            }))
            .start();
    private final Events events = app.get(Events.class);

    @AfterEach
    void close() {
        app.close();
    }

    private Object outcomeOf(byte[] body) throws InterruptedException {
        link.send(new Transport.Message("Note", Map.of(), body, true));
        return outcomes.take();
    }

    private Object outcomeOf(String body) throws InterruptedException {
        return outcomeOf(body.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aBadBodyIsADeadLetterWithItsReason() throws Exception {
        assertThat(outcomeOf("{\"text\": secret")).isEqualTo("The body is not JSON.");
        assertThat(outcomeOf("null")).isEqualTo("The body is null.");
        assertThat(outcomeOf("")).asString().startsWith("The body does not fit Note");
        assertThat(outcomeOf("{\"count\":1} {}")).isEqualTo("The body goes on after its value.");
        assertThat(outcomeOf("{\"text\":\"no count\"}")).asString().startsWith("The body does not fit Note at count");
        assertThat(outcomeOf("{\"any\":" + "[".repeat(300))).asString().startsWith("The body nests deeper than 200");
        assertThat(outcomeOf(" ".repeat(2001))).isEqualTo("The body has 2001 bytes, and maxBodyBytes is 2000.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aBodyWithAByteOrderMarkReadsLikeACleanOne(String encoding) throws Exception {
        assertThat(outcomeOf("\uFEFF{\"text\":\"é\",\r\n\"count\":1}\r\n".getBytes(encoding)))
                .isEqualTo(new Note("é", 1, null));
    }

    @Test
    void nothingInAMessageChoosesAClass() throws Exception {
        assertThat(outcomeOf("{\"count\":1,\"any\":{\"@class\":\"java.io.File\"}}"))
                .isEqualTo(new Note(null, 1, Map.of("@class", "java.io.File")));
        assertThatThrownBy(() -> events.listen(Listener.using("a", Tagged.class, (scope, event) -> {})))
                .hasMessageContaining("a message carries no type tag");
        assertThatThrownBy(() -> events.listen(Listener.using("b", Naming.class, (scope, event) -> {})))
                .hasMessageContaining("cannot hold a Class");
    }

    @Test
    void whatNoTransportCouldCarryIsRefusedAtOnce() {
        Envelope envelope = Envelope.of(new Note("", 1, null));

        assertThatThrownBy(() -> events.publish("text"))
                .hasMessage("java.lang.String cannot be an event. Use a record or a data class.");
        assertThatThrownBy(() -> events.publish(new Note("x".repeat(2000), 1, null)))
                .hasMessageEndingWith("maxBodyBytes is 2000.");
        assertThatThrownBy(() -> envelope.with("Destination", "x")).hasMessageContaining("means something to brokers");
        assertThatThrownBy(() -> envelope.with("a\nb", "x")).hasMessageEndingWith("\"a?b\" is not.");
        assertThatThrownBy(() -> envelope.with("a", "secret\0")).hasMessageNotContaining("secret");
        assertThatThrownBy(() -> Listener.using("a::b", Note.class, (scope, event) -> {}))
                .hasMessageContaining("The name of a listener");
    }

    @Test
    void aReasonDoesNotQuoteAMapsKey() throws Exception {
        events.listen(Listener.using("scores", Scores.class, (scope, event) -> {}));
        byte[] body = "{\"byUser\":{\"secret\":\"x\"}}".getBytes(StandardCharsets.UTF_8);

        link.send(new Transport.Message("Scores", Map.of(), body, true));

        assertThat(outcomes.take()).asString().startsWith("The body does not fit Scores at byUser.* ");
    }

    @Test
    void headersAreLimitedTogetherToo() throws Exception {
        Note note = new Note("", 1, null);
        Envelope full = Envelope.of(note);
        for (int i = 0; i < 10; i++) {
            full = full.with("h" + i, "x".repeat(3990));
        }
        events.publish(full);
        assertThat(outcomes.take()).isEqualTo(note);

        Envelope over = full.with("a", "");
        assertThatThrownBy(() -> events.publish(over))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("The size of the headers", "40000", "40009");
    }
}
