package dev.belfry.avatar;

import dev.belfry.contract.WireName;

/** Why a source gave no picture. The names are metric labels. */
public enum FetchFailure implements WireName {
  ADDRESS_REFUSED(
      "its address is not a public http or https one, and is not in allow-private-hosts"),
  UNREACHABLE("its origin could not be reached"),
  TIMEOUT("it took too long to fetch"),
  ORIGIN_ERROR("its origin answered with an error"),
  TOO_MANY_REDIRECTS("its origin redirects too often"),
  TOO_LARGE("it has more bytes than the limit"),
  TOO_MANY_PIXELS("it has more pixels than the limit"),
  NOT_A_PICTURE("it is not a readable JPEG, PNG, GIF or WebP file"),
  /** Belfry's own state rather than the source's, so it is never remembered. */
  BUSY("too many pictures are being fetched");

  private final String explanation;

  FetchFailure(String explanation) {
    this.explanation = explanation;
  }

  /** What follows "The picture is unavailable:" in a sentence. */
  public String explanation() {
    return explanation;
  }
}
