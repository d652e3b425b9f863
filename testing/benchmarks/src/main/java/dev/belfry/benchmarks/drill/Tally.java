package dev.belfry.benchmarks.drill;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The drill's result: each finding, with the notifications or users concerned. */
record Tally(
    int published, long pushesDue, Map<Finding, List<String>> findings, long duplicatesAllowed) {
  private static final int EXAMPLES = 5;

  int count(Finding finding) {
    return findings.getOrDefault(finding, List.of()).size();
  }

  Tally with(Finding finding, List<String> examples) {
    Map<Finding, List<String>> more = new HashMap<>(findings);
    more.put(finding, examples);
    return new Tally(published, pushesDue, more, duplicatesAllowed);
  }

  boolean passed() {
    return Arrays.stream(Finding.values()).noneMatch(this::tooMany);
  }

  String text() {
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT, "%nPublished: %,d%nPushes due: %,d%n", published, pushesDue));
    for (Finding finding : Finding.values()) {
      if (finding == Finding.UNANSWERED && !findings.containsKey(finding)) {
        // There was no second app.
        continue;
      }
      text.append(
          String.format(
              Locale.ROOT,
              "%s: %,d (allowed: %,d)%n",
              finding.label,
              count(finding),
              allowed(finding)));
      if (tooMany(finding)) {
        findings.getOrDefault(finding, List.of()).stream()
            .limit(EXAMPLES)
            .forEach(example -> text.append("  ").append(example).append('\n'));
      }
    }
    return text.append(passed() ? "The drill passed\n" : "The drill FAILED\n").toString();
  }

  private boolean tooMany(Finding finding) {
    return count(finding) > allowed(finding);
  }

  private long allowed(Finding finding) {
    return finding == Finding.DUPLICATED ? duplicatesAllowed : 0;
  }
}
