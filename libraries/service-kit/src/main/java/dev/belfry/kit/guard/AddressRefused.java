package dev.belfry.kit.guard;

/** A URL that Belfry will not connect to. Trying again cannot help. */
public final class AddressRefused extends RuntimeException {
  /** The message follows "The URL" in a sentence, and never quotes more of it than its host. */
  AddressRefused(String cause) {
    super(cause, null, false, false);
  }
}
