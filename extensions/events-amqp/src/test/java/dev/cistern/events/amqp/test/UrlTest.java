package dev.cistern.events.amqp.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cistern.events.amqp.AmqpTransport;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class UrlTest {
    @Test
    void portsHaveDefaultsAndCredentialsAreNotShown() throws Exception {
        AmqpTransport plain = AmqpTransport.to("amqp://me:s3cret@my_broker");

        assertThat(plain.tls(SSLContext.getDefault())).hasToString("amqps://my_broker:5671");
        assertThat(plain).hasToString("amqp://my_broker:5672");
        assertThat(AmqpTransport.to(" AMQPS://[::1]/\n")).hasToString("amqps://[::1]:5671");
        assertThat(AmqpTransport.to("amqp://me:s3@c/ret@host:7")).hasToString("amqp://host:7");
    }

    @Test
    void aBadUrlIsRefusedWithoutQuotingIt() {
        for (String url : List.of(
                "",
                "stomp://me:s3cret@host",
                "amqp://me:s3cret",
                "amqp://me:s3cret@",
                "amqp://me:s3cret@host:0",
                "amqp://me:s3cret@host:65536",
                "amqp://me:%s3cret@host",
                "amqp://me:s3cret@host/path",
                "amqp://host?password=s3cret",
                "amqp://s3cret@host")) {
            assertThatIllegalArgumentException()
                    .as(url)
                    .isThrownBy(() -> AmqpTransport.to(url))
                    .withMessageContaining("broker's")
                    .withMessageNotContaining("s3")
                    .withNoCause();
        }
    }
}
