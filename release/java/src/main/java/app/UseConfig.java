package app;

import static app.Checks.check;

import dev.cistern.config.Config;
import java.nio.file.Files;
import java.nio.file.Path;

/** Settings from files. The argument is a folder to write in. */
public final class UseConfig {
    public record Db(String url, int poolSize) {}

    public static void main(String[] args) throws Exception {
        Path folder = Path.of(args[0]);
        check("config from YAML", new Db("h2", 4), config(folder, "a.yaml", "db: {url: h2, pool-size: 4}"));
        check("config from TOML", new Db("h2", 4), config(folder, "a.toml", "db = {url = 'h2', pool-size = 4}"));
    }

    private static Db config(Path folder, String name, String text) throws Exception {
        Path file = Files.writeString(folder.resolve(name), text);
        return Config.builder().file(file).build().get("db", Db.class);
    }
}
