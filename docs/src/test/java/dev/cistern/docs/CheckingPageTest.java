package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.check.LambdaChecks;
import dev.cistern.container.Registry;
import dev.cistern.docs.Shop.Database;
import dev.cistern.docs.Shop.SqlUsers;
import dev.cistern.docs.Shop.Users;
import org.junit.jupiter.api.Test;

class CheckingPageTest {
    @Test
    void aJavaLambdaIsChecked() {
        assertThatThrownBy(CheckingPageTest::build).hasMessageContaining("Nothing provides Database.");
    }

    private static void build() {
        // example: check
        Registry.of(binder -> {
            binder.include(LambdaChecks.BINDINGS);
            binder.scoped(Users.class).using(r -> new SqlUsers(r.get(Database.class)));
        });
        // end
    }
}
