package dev.cistern.cache.test.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cistern.cache.CacheStore;
import dev.cistern.cache.contract.CacheStoreContract;
import org.junit.jupiter.api.Test;

class MemoryStoreTest extends CacheStoreContract {
    @Override
    protected CacheStore open() {
        return CacheStore.memory();
    }

    @Test
    void itKeepsNoMoreThanItsBound() throws Exception {
        try (CacheStore small = CacheStore.memory(10_000)) {
            for (int key = 0; key < 100; key++) {
                small.write(at("shop", "price", key), new byte[744], null);
            }

            int kept = 0;
            for (int key = 0; key < 100; key++) {
                kept += small.read(at("shop", "price", key), NOW) == null ? 0 : 1;
            }
            assertThat(kept).isBetween(1, 10);
        }
    }

    @Test
    void anEntryTooLargeToKeepStillEndsTheOneItReplaces() throws Exception {
        try (CacheStore small = CacheStore.memory(1000)) {
            small.write(APPLE, bytes("red"), null);
            small.write(APPLE, new byte[2000], null);

            assertThat(small.read(APPLE, NOW)).isNull();
        }
    }

    @Test
    void aBoundMustBePositive() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CacheStore.memory(0))
                .withMessage("maxBytes must be positive, but is 0.");
    }
}
