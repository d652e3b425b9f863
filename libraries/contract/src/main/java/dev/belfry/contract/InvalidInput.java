package dev.belfry.contract;

/** Input that can never be accepted as it is. The message names the field and the cause. */
public final class InvalidInput extends RuntimeException {
  private static final int LONGEST_FIELD = 200;

  private final String field;
  private final String cause;

  /**
   * Refuses one field.
   *
   * @param field a path such as {@code to.users[2]}, or empty for the whole input
   * @param cause what follows the field in a sentence, such as {@code must be a string}
   */
  public InvalidInput(String field, String cause) {
    super((field.isEmpty() ? "The request" : printable(field)) + " " + cause, null, false, false);
    this.field = printable(field);
    this.cause = cause;
  }

  public String field() {
    return field;
  }

  /** The same refusal, for input that sits at {@code parent} in a larger document. */
  public InvalidInput under(String parent) {
    String joint = field.isEmpty() || field.startsWith("[") ? "" : ".";
    return new InvalidInput(parent + joint + field, cause);
  }

  /** An unknown field's name is the sender's own text, and ends up in logs and tables. */
  private static String printable(String field) {
    return Texts.printable(field, LONGEST_FIELD);
  }
}
