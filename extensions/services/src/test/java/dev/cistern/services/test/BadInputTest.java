package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import dev.cistern.services.Instance;
import dev.cistern.services.ServiceSettings;
import dev.cistern.services.TransportException;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BadInputTest {
    private static final String JSON = "application/json";
    private static final String PACK = "application/msgpack";

    @RegisterExtension
    final Apps apps = new Apps();

    private String url;

    @BeforeEach
    void serve() {
        url = apps.serve(binder -> binder.provide(ServiceSettings.class, ServiceSettings.DEFAULT.maxBodyBytes(2000)))
                .url();
    }

    private String answer(String verb, String path, String type, byte[] body) throws Exception {
        HttpResponse<String> response = Apps.send(url + path, verb, type, body);
        return response.statusCode() + " " + response.body();
    }

    private String invoke(String body) throws Exception {
        return answer(
                "POST",
                "/invoke",
                JSON + "; charset=utf-8",
                body.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }

    private String packed(String hex) throws Exception {
        return answer("POST", "/invoke", PACK, HexFormat.of().parseHex(hex));
    }

    @Test
    void theWireFormatIsThatOfTheManual() throws Exception {
        assertThat(invoke("\uFEFF{'args':['abc'],'more':[1],\r\n'method':'warehouse:stock:level'}"))
                .isEqualTo("200 {\"result\":3,\"exception\":null}");
        assertThat(invoke("{'method':'warehouse:stock:refuse','args':['tea']}"))
                .isEqualTo("200 {\"result\":null,\"exception\":\"No tea.\",\"type\":\"java.io.IOException\"}");
        assertThat(answer("GET", "/stock/find/a%2Fb?tag=x+y", JSON, new byte[0]))
                .isEqualTo("200 [\"a/b\",\"5\",\"x y\"]");
    }

    @Test
    void aBadCallGetsA4xxThatNamesTheCause() throws Exception {
        for (String name : List.of("hidden", "toString", "getClass", "echo")) {
            assertThat(invoke("{'method':'warehouse:stock:" + name + "','args':[]}"))
                    .startsWith("404")
                    .contains("There is no method");
        }
        assertThat(invoke("{'method':'warehouse:stock:level','args':[]}"))
                .startsWith("400")
                .contains("takes 1 arguments, but got 0");
        assertThat(invoke("{'method':'warehouse:stock:level','args':[5]}"))
                .startsWith("400")
                .contains("Argument 1 of warehouse:stock:level does not fit String");
        assertThat(invoke("{'method':'warehouse:stock:echo_item','args':[{'since':'secret'}]}"))
                .contains("at since")
                .doesNotContain("secret");
        assertThat(invoke("{'method':'warehouse:stock:level'}"))
                .startsWith("400")
                .contains("args");
        for (String body : List.of("", "[]", "{", "{} {}", "{'method':1}", "{'method':'a','method':'b'}")) {
            assertThat(invoke(body)).startsWith("400");
        }
        assertThat(answer("POST", "/invoke", "text/plain", new byte[1])).startsWith("415");
        assertThat(answer("GET", "/invoke", JSON, new byte[0])).startsWith("405");
        assertThat(answer("GET", "/stock/find/a?max=many", JSON, new byte[0]))
                .startsWith("400")
                .contains("query parameter max");
        assertThat(answer("GET", "/stock/%ff", JSON, new byte[0])).startsWith("400");
        assertThat(answer("PUT", "/stock/a", JSON, new byte[0])).startsWith("405");
        assertThat(answer("GET", "/other", JSON, new byte[0])).startsWith("404");
        assertThat(apps.real.calls).hasValue(0);
    }

    @Test
    void sizeAndNestingAreLimitedInBothEncodings() throws Exception {
        assertThat(invoke(" ".repeat(2001))).startsWith("413").contains("larger than 2000 bytes");
        assertThat(invoke("{'args':" + "[".repeat(300))).startsWith("400").contains("nests deeper than 200");
        assertThat(packed("91".repeat(300) + "c0")).startsWith("400").contains("nests deeper than 200");
        // A text, bytes and an array that each claim two gigabytes, and a cut map.
        for (String hex : List.of("db7fffffff", "c67fffffff", "dd7fffffff", "81a1", "")) {
            assertThat(packed(hex)).startsWith("400").contains("not well-formed MessagePack");
        }
    }

    @Test
    void aClientRefusesWhatIsTooLargeOrWouldChangeThePath() {
        Stock stock = apps.client(
                Stock.WAREHOUSE.remote(Channel.rest()),
                binder -> binder.provide(ServiceSettings.class, ServiceSettings.DEFAULT.maxBodyBytes(100)));

        assertThatThrownBy(() -> stock.find("x".repeat(200), List.of(), 1))
                .isInstanceOf(TransportException.class)
                .hasMessageContaining("larger than 100 bytes");
        assertThatThrownBy(() -> stock.later("x".repeat(200)).get())
                .cause()
                .hasMessageContaining("larger than 100 bytes");
        assertThatThrownBy(() -> stock.level("..")).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Instance.at("http://user:secret@localhost")).hasMessageNotContaining("secret");
    }

    @Test
    void aServiceThatCannotBeMadeTellsTheCallerNothingOfTheServersInsides() {
        String broken = apps.serve(binder -> binder.scoped(Stock.class).from(() -> {
                    throw new IOException("secret");
                }))
                .url();

        assertThatThrownBy(
                        () -> apps.client(Stock.WAREHOUSE.remote(Channel.json()).at(broken))
                                .level("x"))
                .hasMessage("The server failed. Its log has the cause.");
    }

    @Test
    @SuppressWarnings("UnusedMethod") // Reflection reads them.
    void anInterfaceThatCannotTravelIsRefusedBeforeAnyCall() {
        interface Overloaded {
            void run();

            void run(int times);
        }
        interface Naming {
            void load(Class<?> type);
        }
        assertThatThrownBy(() -> Component.of("c", Overloaded.class)).hasMessageContaining("Give one a @WireName");
        assertThatThrownBy(() -> apps.start(Component.of("c", Naming.class).remote(Channel.json())))
                .hasMessageContaining("cannot hold a Class");
        assertThatThrownBy(() -> apps.start(Component.of("c", Runnable.class).remote(Channel.rest())))
                .hasMessageContaining("Give it @GET");
    }
}
