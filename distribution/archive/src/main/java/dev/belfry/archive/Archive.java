package dev.belfry.archive;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/**
 * Packs the belfry script, the six applications and the manual. The applications share most of
 * their libraries, so every further copy becomes a hard link, which Maven's own packers cannot do.
 */
public final class Archive {
  private static final int PROGRAM = 0755;
  private static final int DOCUMENT = 0644;

  private final TarArchiveOutputStream tar;
  private final Map<String, Packed> firstOfName = new HashMap<>();

  private record Packed(Path file, String entry) {}

  private Archive(TarArchiveOutputStream tar) {
    this.tar = tar;
  }

  /** Takes the checkout, the folder to write in, and the archive's name. */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[1], arguments[2] + ".tar.gz");
    // Jars are compressed already.
    GzipParameters stored = new GzipParameters();
    stored.setCompressionLevel(Deflater.NO_COMPRESSION);
    stored.setBufferSize(1 << 16);
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(
            new GzipCompressorOutputStream(
                new BufferedOutputStream(Files.newOutputStream(file)), stored))) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      new Archive(tar).pack(Path.of(arguments[0]), arguments[2]);
    }
  }

  private void pack(Path checkout, String root) throws IOException {
    add(checkout.resolve("belfry"), root + "/belfry", PROGRAM);
    addAll(checkout.resolve("distribution/standalone/jvm"), root + "/jvm");
    addAll(checkout.resolve("docs"), root + "/docs");
    try (DirectoryStream<Path> papers = Files.newDirectoryStream(checkout, "{LICENSE,README.md}");
        DirectoryStream<Path> apps = Files.newDirectoryStream(checkout, "*-service")) {
      for (Path paper : papers) {
        add(paper, root + "/" + paper.getFileName(), DOCUMENT);
      }
      for (Path service : apps) {
        addApp(service, root);
      }
    }
    addApp(checkout.resolve("distribution/standalone"), root);
  }

  private void addApp(Path module, String root) throws IOException {
    addAll(module.resolve("target/quarkus-app"), root + "/apps/" + module.getFileName());
  }

  private void addAll(Path folder, String name) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        add(file, name + "/" + folder.relativize(file), DOCUMENT);
      }
    }
  }

  private void add(Path file, String name, int mode) throws IOException {
    Packed first = firstOfName.putIfAbsent(file.getFileName().toString(), new Packed(file, name));
    String same = first != null && Files.mismatch(first.file(), file) < 0 ? first.entry() : null;
    TarArchiveEntry entry =
        new TarArchiveEntry(name, same == null ? TarConstants.LF_NORMAL : TarConstants.LF_LINK);
    entry.setMode(mode);
    entry.setModTime(Files.getLastModifiedTime(file).toMillis());
    entry.setLinkName(requireNonNullElse(same, ""));
    entry.setSize(same == null ? Files.size(file) : 0);
    tar.putArchiveEntry(entry);
    if (same == null) {
      Files.copy(file, tar);
    }
    tar.closeArchiveEntry();
  }
}
