package dev.belfry.benchmarks.drill;

/** What the reconciliation can find. Only duplicates are ever allowed. */
enum Finding {
  LOST("Lost"),
  UNEXPLAINED("Unexplained"),
  SUPPRESSED_BUT_SENT("Suppressed but sent"),
  WRONG_BADGE("Users with a wrong badge"),
  CHANGED_COPY("Duplicates with another id"),
  UNANSWERED("The second app's requests without their outcome"),
  DUPLICATED("Duplicated");

  final String label;

  Finding(String label) {
    this.label = label;
  }
}
