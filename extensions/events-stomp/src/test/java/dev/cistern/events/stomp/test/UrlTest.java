package dev.cistern.events.stomp.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cistern.events.stomp.StompTransport;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class UrlTest {
    @Test
    void portsHaveDefaultsAndCredentialsAreNotShown() {
        assertThat(StompTransport.to(" STOMP://me:s3cret@my_broker/ ")).hasToString("stomp://my_broker:61613");
        assertThat(StompTransport.to("stomps://[::1]")).hasToString("stomps://[::1]:61614");
    }

    @Test
    void aBadUrlIsRefusedWithoutBeingQuoted() {
        for (String url : List.of(
                "",
                "me:s3cret@host",
                "amqp://me:s3cret@host",
                "stomp:s3cret",
                "stomp://me:s3cret",
                "stomp://me:s3cret @host",
                "stomp://me:s3cret%@host",
                "stomp://me:1/s3cret@host",
                "stomp://me:s3cret@host:0",
                "stomp://me:s3cret@host:65536",
                "stomp://host?password=s3cret")) {
            assertThatIllegalArgumentException()
                    .as(url)
                    .isThrownBy(() -> StompTransport.to(url))
                    .withMessageContaining("stomp://host:port")
                    .withMessageNotContaining("s3cret")
                    .withNoCause();
        }
    }

    @Test
    void credentialsThatCannotBeSentAreRefusedAtOnce() {
        StompTransport plain = StompTransport.to("stomp://host");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> plain.credentials("me", "a\nb"))
                .withMessageContaining("line break");
    }

    @Test
    void aContextTurnsTlsOn() throws Exception {
        assertThat(StompTransport.to("stomp://host:1").tls(SSLContext.getDefault()))
                .hasToString("stomps://host:1");
    }
}
