package dev.belfry.settings;

import java.util.List;

/**
 * What decides an app's audiences, and so is not its users' to change. In a name, {@code *} stands
 * for any text.
 *
 * @param topics those that a user may neither join nor leave
 * @param attributes those that a user's registration may neither set nor remove
 */
public record BackendOnlySettings(List<String> topics, List<String> attributes) {

  public boolean coversTopic(String name) {
    return topics.stream().anyMatch(pattern -> matches(pattern, name));
  }

  public boolean coversAttribute(String name) {
    return attributes.stream().anyMatch(pattern -> matches(pattern, name));
  }

  /** Not by a regular expression, whose backtracking a user's name could make slow. */
  private static boolean matches(String pattern, String name) {
    String[] parts = pattern.split("\\*", -1);
    if (parts.length == 1 || !name.startsWith(parts[0])) {
      return name.equals(pattern);
    }
    int from = parts[0].length();
    for (int part = 1; part < parts.length - 1; part++) {
      int found = name.indexOf(parts[part], from);
      if (found < 0) {
        return false;
      }
      from = found + parts[part].length();
    }
    return name.substring(from).endsWith(parts[parts.length - 1]);
  }
}
