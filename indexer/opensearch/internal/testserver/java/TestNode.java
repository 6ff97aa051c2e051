import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.http.HttpServerTransport;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.transport.Netty4Plugin;
import org.opensearch.transport.TransportService;

/**
 * An OpenSearch node made of the server's own jars. The arguments are settings, as name=value.
 * It prints its addresses when it is up, and stops when its standard input ends.
 */
public final class TestNode extends Node {
    private TestNode(Environment environment) {
        super(environment, List.of(Netty4Plugin.class), true);
    }

    public static void main(String[] arguments) {
        try {
            run(arguments);
        } catch (Throwable failure) {
            failure.printStackTrace();
        }
        Runtime.getRuntime().halt(0);
    }

    private static void run(String[] arguments) throws Exception {
        Settings.Builder builder = Settings.builder();
        for (String argument : arguments) {
            String[] setting = argument.split("=", 2);
            builder.put(setting[0], setting[1]);
        }
        Settings settings = builder.build();
        Path config = Files.createDirectories(Path.of(settings.get("path.home"), "config"));
        LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "WARN").build());
        Node node = new TestNode(InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), config, () -> "node")).start();
        System.out.printf("listening %s %s%n",
            node.injector().getInstance(HttpServerTransport.class).boundAddress().publishAddress(),
            node.injector().getInstance(TransportService.class).boundAddress().publishAddress());
        System.in.transferTo(OutputStream.nullOutputStream());
    }
}
