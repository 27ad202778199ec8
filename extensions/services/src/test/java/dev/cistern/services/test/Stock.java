package dev.cistern.services.test;

import dev.cistern.services.Component;
import dev.cistern.services.WireName;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

@Path("stock")
public interface Stock {
    record Item(
            String sku,
            BigDecimal price,
            Instant since,
            UUID id,
            Optional<Double> weight,
            Map<Integer, List<String>> tags) {}

    @GET
    @Path("{sku}")
    int level(@PathParam("sku") String sku);

    @PUT
    @Path("items/echo")
    @WireName("echo_item")
    Item echo(Item item);

    @GET
    @Path("find/{text}")
    List<String> find(
            @PathParam("text") String text,
            @QueryParam("tag") List<String> tags,
            @QueryParam("max") @DefaultValue("5") Integer max);

    @DELETE
    @Path("{sku}")
    void refuse(@PathParam("sku") String sku) throws IOException;

    @POST
    @Path("later")
    CompletableFuture<String> later(Object any);

    Component WAREHOUSE = Component.of("warehouse", Stock.class);

    final class Real implements Stock {
        public final BlockingQueue<CompletableFuture<String>> pending = new LinkedBlockingQueue<>();
        public final AtomicInteger calls = new AtomicInteger();

        @Override
        public int level(String sku) {
            calls.incrementAndGet();
            return sku.length();
        }

        @Override
        public Item echo(Item item) {
            return item;
        }

        @Override
        public List<String> find(String text, List<String> tags, Integer max) {
            return Stream.concat(Stream.of(text, max.toString()), tags.stream()).toList();
        }

        @Override
        public void refuse(String sku) throws IOException {
            if (!sku.equals("fine")) {
                throw new IOException("No " + sku + ".");
            }
        }

        @Override
        public CompletableFuture<String> later(Object any) {
            CompletableFuture<String> result = new CompletableFuture<>();
            pending.add(result);
            return result;
        }

        public int hidden() {
            return calls.get();
        }
    }
}
