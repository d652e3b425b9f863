package dev.belfry.kit.failures;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.PersistenceException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** A store is away. The work is not at fault, and is tried again for as long as it takes. */
public final class Outage extends RuntimeException {
  /** The SQLSTATE classes that blame a value: cardinality, data, constraints and size limits. */
  private static final Pattern VALUE_AT_FAULT = Pattern.compile("(21|22|23|54).*");

  public Outage(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Whether a failure is a store's fault rather than the record's or the request's. */
  public static boolean explains(Throwable failure) {
    if (Causes.find(failure, Outage.class) != null) {
      return true;
    }
    SQLException sql = Causes.find(failure, SQLException.class);
    if (sql != null) {
      return !VALUE_AT_FAULT.matcher(requireNonNullElse(sql.getSQLState(), "")).matches();
    }
    return transactionDidNotEnd(failure)
        || (Causes.find(failure, KafkaException.class) != null
            && Causes.find(failure, RecordTooLargeException.class) == null
            && Causes.find(failure, RecordBatchTooLargeException.class) == null);
  }

  /** JTA reports a lost connection at commit or rollback without the driver's exception. */
  private static boolean transactionDidNotEnd(Throwable failure) {
    return Causes.find(failure, SystemException.class) != null
        || Causes.find(failure, HeuristicMixedException.class) != null
        || (Causes.find(failure, RollbackException.class) != null
            && Causes.find(failure, PersistenceException.class) == null);
  }
}
