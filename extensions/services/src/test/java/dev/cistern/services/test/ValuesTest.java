package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import dev.cistern.services.RejectionException;
import dev.cistern.services.RemoteFailureException;
import dev.cistern.services.WireName;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.QueryParam;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Only what the declared types allow travels, and nothing is changed on the way. */
class ValuesTest {
    public static class User {
        String name = "ann";
    }

    static final class StoredUser extends User {
        String hash = "secret";
    }

    record Team(User lead, List<User> members, Object extra, Map<String, Object> notes, Number size) {}

    public interface Directory {
        default User user() {
            return new StoredUser();
        }

        default Team team() {
            return new Team(user(), List.of(user()), List.of(1), Map.of("a", "b"), 2);
        }

        default long sum(int small, long large) {
            return small + large;
        }

        default void guarded() {
            throw new RejectionException(403, "Not for you.");
        }
    }

    @WireName("directory")
    public interface Wider {
        long sum(long small, Object large);

        void guarded();
    }

    interface People {}

    public interface Vague {
        void take(List<Runnable> tasks);
    }

    public interface ByQuery {
        @GET
        void find(@QueryParam("like") List<User> like);
    }

    @RegisterExtension
    final Apps apps = new Apps();

    private String url;

    @BeforeEach
    void serve() {
        url = apps.serve(binder -> {
                    binder.provide(Directory.class, new Directory() {});
                    binder.include(Component.namedAfter(People.class, Directory.class));
                })
                .url();
    }

    private String invoke(String method) throws Exception {
        String body = "{\"method\":\"people:directory:" + method + "\",\"args\":[]}";
        return Apps.send(url + "/invoke", "POST", "application/json", body.getBytes(StandardCharsets.UTF_8))
                .body();
    }

    private Wider wider(Channel channel) {
        return apps.start(Component.of("people", Wider.class).remote(channel).at(url))
                .get(Wider.class);
    }

    @Test
    void theFieldsOfASubclassStayOnTheServer() throws Exception {
        assertThat(invoke("user")).startsWith("{\"result\":{\"name\":\"ann\"},");
        assertThat(invoke("team").replace('"', '\''))
                .contains("{'lead':{'name':'ann'},'members':[{'name':'ann'}],'extra':[1],'notes':{'a':'b'},'size':2}");
    }

    @Test
    void aNumberOutOfRangeIsRefusedInBothEncodings() {
        for (Channel channel : List.of(Channel.json(), Channel.messagePack())) {
            Wider wider = wider(channel);

            assertThat(wider.sum(-1, Long.MAX_VALUE)).isEqualTo(Long.MAX_VALUE - 1);
            assertThatThrownBy(() -> wider.sum((1L << 32) + 3, 0)).hasMessageContainingAll("Argument 1", "range");
            assertThatThrownBy(() -> wider.sum(0, BigInteger.TWO.pow(63))).hasMessageContaining("Argument 2");
        }
    }

    @Test
    void aServicesRejectionKeepsItsStatus() {
        assertThatThrownBy(wider(Channel.json())::guarded)
                .hasMessage("Not for you.")
                .isInstanceOfSatisfying(
                        RemoteFailureException.class,
                        failure -> assertThat(failure.status()).isEqualTo(403));
    }

    @Test
    void aBodyOfNullIsTheCallersMistake() throws Exception {
        var answer = Apps.send(
                apps.serve().url() + "/stock/items/echo",
                "PUT",
                "application/json",
                "null".getBytes(StandardCharsets.UTF_8));

        assertThat(answer.statusCode()).isEqualTo(400);
        assertThat(answer.body()).contains("must not be null");
    }

    @Test
    void whatCouldNeverArriveIsRefusedAtStart() {
        assertThatThrownBy(() -> apps.start(Component.of("c", Vague.class).remote(Channel.json())))
                .hasStackTraceContaining("Runnable cannot be made from its fields");
        assertThatThrownBy(() -> apps.start(Component.of("c", ByQuery.class).remote(Channel.rest())))
                .hasStackTraceContaining("like is an object");
    }
}
