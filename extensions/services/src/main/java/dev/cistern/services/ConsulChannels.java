package dev.cistern.services;

import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The text of {@code Meta.channels}, which is like {@code dispatch-json(http://host:80),local()}. */
final class ConsulChannels {
    private static final String JSON = "dispatch-json";
    private static final Pattern CHANNEL = Pattern.compile("([\\w.-]+)\\(([^()]+)\\)");

    private ConsulChannels() {}

    /** Only the channels that aspyx announces too, so that its clients meet no other. */
    static String write(URI url) {
        if (url.toString().matches(".*[,()].*")) {
            throw new IllegalArgumentException(
                    url + " cannot be registered, since Consul's list of channels cannot hold a comma or parenthesis.");
        }
        return JSON + "(" + url + "),dispatch-msgpack(" + url + ")";
    }

    /** The channels that have an HTTP URL. REST is served where JSON is, unless it has a URL of its own. */
    static Map<String, URI> read(String text) {
        Map<String, URI> urls = new HashMap<>();
        for (String part : text.split(",", -1)) {
            Matcher channel = CHANNEL.matcher(part.strip());
            try {
                if (channel.matches() && !channel.group(1).equals(LocalChannel.NAME)) {
                    urls.put(channel.group(1), Instance.parse(channel.group(2)));
                }
            } catch (IllegalArgumentException notHttp) {
                // The instance's other channels may still serve.
            }
        }
        URI json = urls.get(JSON);
        if (json != null) {
            urls.putIfAbsent("rest", json);
        }
        return urls;
    }
}
