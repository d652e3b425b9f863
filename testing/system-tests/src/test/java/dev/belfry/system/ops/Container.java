package dev.belfry.system.ops;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What a manifest or the Compose file says of one of the image's containers.
 *
 * @param mounts what stands at each path in the container
 * @param probe a command that succeeds once it is ready
 */
record Container(
    String name,
    List<String> command,
    Map<String, String> environment,
    Map<String, Path> mounts,
    List<String> probe) {}
