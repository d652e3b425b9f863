package dev.belfry.kit.failures;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import java.sql.SQLException;
import java.util.concurrent.CompletionException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutageTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the connection failed,    08006, true",
    "the server shuts down,    57P01, true",
    "the disk is full,         53100, true",
    "a standby is read-only,   25006, true",
    "a deadlock,               40P01, true",
    "a missing privilege,      42501, true",
    "the pool gave no state,        , true",
    "a value is out of range,  22003, false",
    "a constraint is broken,   23505, false",
    "an index row is too long, 54000, false"
  })
  void onlyAValueCanPutARecordAtFault(String name, String state, boolean outage) {
    assertThat(Outage.explains(new CompletionException(new SQLException(name, state))))
        .isEqualTo(outage);
  }

  @Test
  void aTransactionThatCannotEndIsAnOutageUnlessItsOwnWritesFailed() {
    assertThat(Outage.explains(new RollbackException())).isTrue();
    assertThat(Outage.explains(new SystemException())).isTrue();
    assertThat(
            Outage.explains(rolledBackBy(new PersistenceException(new SQLException("", "08006")))))
        .isTrue();
    assertThat(
            Outage.explains(rolledBackBy(new PersistenceException(new SQLException("", "23505")))))
        .isFalse();
    assertThat(Outage.explains(rolledBackBy(new OptimisticLockException()))).isFalse();
  }

  private static Throwable rolledBackBy(Throwable flush) {
    return new RollbackException().initCause(flush);
  }

  @Test
  void kafkaIsAtFaultUnlessTheRecordIsTooLarge() {
    assertThat(Outage.explains(new org.apache.kafka.common.errors.TimeoutException())).isTrue();
    assertThat(Outage.explains(new RecordTooLargeException())).isFalse();
    assertThat(Outage.explains(new IllegalStateException())).isFalse();
  }
}
