package dev.belfry.stores;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** Unpacks this machine's PostgreSQL and Redis from the class path, once for each user. */
final class Binaries {
  private static final boolean MAC = System.getProperty("os.name").startsWith("Mac");
  private static final boolean ARM = System.getProperty("os.arch").equals("aarch64");

  private Binaries() {}

  /** The folder that holds PostgreSQL's bin, lib and share. */
  static Path postgres(Path fallback) throws IOException {
    // The build for macOS holds the code for both its processors.
    String name =
        "postgres-" + (MAC ? "darwin-x86_64" : ARM ? "linux-arm_64" : "linux-x86_64") + ".txz";
    return unpacked(
        name,
        fallback,
        folder -> {
          try (TarArchiveInputStream tar =
              new TarArchiveInputStream(new XZInputStream(open(name)))) {
            for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
              Path file = entry.resolveIn(folder);
              Files.createDirectories(requireNonNull(file.getParent()));
              if (entry.isSymbolicLink()) {
                Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
              } else if (!entry.isDirectory()) {
                copyExecutable(tar, file);
              }
            }
          }
        });
  }

  static Path redis(Path fallback) throws IOException {
    String build =
        MAC
            ? "6.2.6-v5-darwin-" + (ARM ? "arm64" : "amd64")
            : (ARM ? "6.2.7-linux-arm64" : "6.2.6-v5-linux-amd64");
    String name = "redis-server-" + build;
    Folders.Filler copy =
        folder -> {
          try (InputStream in = open(name)) {
            copyExecutable(in, folder.resolve("redis-server"));
          }
        };
    return unpacked(name, fallback, copy).resolve("redis-server");
  }

  private static Path unpacked(String name, Path fallback, Folders.Filler unpack)
      throws IOException {
    // The checksum keeps one version's programs apart from another's.
    CRC32 checksum = new CRC32();
    try (InputStream in = new CheckedInputStream(open(name), checksum)) {
      in.transferTo(OutputStream.nullOutputStream());
    }
    Path folder = cache(fallback).resolve(name + "-" + Long.toHexString(checksum.getValue()));
    if (!Files.exists(folder)) {
      Folders.makeWhole(folder, unpack);
    }
    return folder;
  }

  private static Path cache(Path fallback) {
    String usual = System.getProperty("user.home") + "/.cache";
    Path cache = Path.of(requireNonNullElse(System.getenv("XDG_CACHE_HOME"), usual), "belfry");
    try {
      return cache.isAbsolute() && Files.isWritable(Files.createDirectories(cache))
          ? cache
          : fallback;
    } catch (IOException noHome) {
      return fallback;
    }
  }

  private static InputStream open(String name) throws IOException {
    InputStream in = Binaries.class.getResourceAsStream("/" + name);
    if (in == null) {
      throw new IOException("this build of Belfry has no " + name);
    }
    return new BufferedInputStream(in, 64 << 10);
  }

  private static void copyExecutable(InputStream in, Path file) throws IOException {
    Files.copy(in, file);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }
}
