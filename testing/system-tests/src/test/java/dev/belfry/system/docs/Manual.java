package dev.belfry.system.docs;

import dev.belfry.testbed.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README and the pages under docs. */
record Manual(Path file, String text) {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+)\\n(.*?)^```$");

  static List<Manual> pages() throws IOException {
    List<Manual> pages = new ArrayList<>();
    try (Stream<Path> docs = Files.list(Checkout.root().resolve("docs"))) {
      for (Path file :
          Stream.concat(Stream.of(Checkout.root().resolve("README.md")), docs.sorted()).toList()) {
        if (file.toString().endsWith(".md")) {
          pages.add(new Manual(file, Files.readString(file)));
        }
      }
    }
    return pages;
  }

  List<String> blocks(String language) {
    return BLOCK
        .matcher(text)
        .results()
        .filter(block -> block.group(1).equals(language))
        .map(block -> block.group(2))
        .toList();
  }

  String prose() {
    return BLOCK.matcher(text).replaceAll("");
  }

  @Override
  public String toString() {
    return file.getFileName().toString();
  }
}
