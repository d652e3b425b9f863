package dev.belfry.simulator.credentials;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every app that has credentials in the directory, each in a folder of its name. */
public final class Accounts {
  static final String STATE_FILE = "account.json";
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,63}");

  private final Path directory;
  private final Authority authority;
  private final Map<String, Account> byName = new ConcurrentHashMap<>();

  public Accounts(Path directory, Authority authority) {
    this.directory = directory;
    this.authority = authority;
    try (Stream<Path> folders = Files.list(directory)) {
      folders
          .filter(folder -> Files.exists(folder.resolve(STATE_FILE)))
          .forEach(folder -> open(folder.getFileName().toString()));
    } catch (IOException e) {
      throw new UncheckedIOException("The simulator cannot read " + directory + ": " + e, e);
    }
  }

  /** Gives the account of that name, making it if need be. */
  public Account open(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "An app's name is 1 to 64 letters, digits, '-' and '_', not '" + name + "'");
    }
    return byName.computeIfAbsent(
        name, unused -> new Account(name, directory.resolve(name), authority));
  }

  public Optional<Account> find(Predicate<Account> test) {
    return byName.values().stream().filter(test).findAny();
  }

  public List<Account> all() {
    return List.copyOf(byName.values());
  }
}
