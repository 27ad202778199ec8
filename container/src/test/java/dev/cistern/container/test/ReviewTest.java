package dev.cistern.container.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.container.Review;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReviewTest {
    @Test
    void aReviewSeesTheBindingsThatCountOnceAndMayDecorate() {
        List<String> seen = new ArrayList<>();
        Review review = (bindings, binder) -> {
            seen.clear();
            bindings.forEach(binding -> seen.add(binding.origin() + " " + binding.key() + " " + binding.needs()));
            binder.decorate(String.class, 0).from(text -> text + "!", String.class);
        };
        Registry registry = Registry.of(binder -> {
                    binder.review(review);
                    binder.review(review);
                    binder.single(String.class).from(() -> "replaced");
                    binder.bind(CharSequence.class, String.class);
                })
                .overriddenBy(binder -> binder.provide(String.class, "kept"));

        assertThat(Container.of(registry).get(CharSequence.class)).isEqualTo("kept!");
        assertThat(seen).containsExactly("VALUE String []", "SECOND_KEY CharSequence [String]");
    }

    @Test
    void aReviewMayNotBind() {
        assertThatThrownBy(() -> Registry.of(binder -> binder.review((all, late) -> late.provide(String.class, "x"))))
                .hasMessageStartingWith("A review may not declare a binding, but declared String");
    }
}
