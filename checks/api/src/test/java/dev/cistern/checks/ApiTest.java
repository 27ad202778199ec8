package dev.cistern.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ApiTest {
    private static final String UPDATE = "mvn -Dquick -Dmaven.test.skip -Dapi.update -pl checks/api -am test";

    @ParameterizedTest
    @MethodSource("dev.cistern.checks.Library#all")
    void thePublicApiIsTheOneOnRecord(Library library) throws IOException {
        Path record = library.folder().resolve("api.txt");
        String api = Api.of(library);
        if (Boolean.getBoolean("api.update")) Files.writeString(record, api);

        assertThat(record)
                .as("The API of %s changed. If that is meant, run: %s", library, UPDATE)
                .hasContent(api);
    }
}
