package dev.belfry.dispatch.providers;

import dev.belfry.contract.WireName;
import dev.belfry.dispatch.protection.Condition;
import dev.belfry.dispatch.protection.State;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.hibernate.annotations.Immutable;

/** What one replica says of one credential. {@link CredentialProblems} writes it. */
@Entity
@Immutable
@Table(schema = "dispatch", name = "troubles")
@IdClass(CredentialProblemEntity.Key.class)
@SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
class CredentialProblemEntity {
  record Key(UUID replica, String credential) {}

  @Id private UUID replica;
  @Id private String credential;
  @Column private String state;
  @Column private String detail;
  @Column private Instant since;

  @Column(name = "seen_at")
  private Instant seenAt;

  String credential() {
    return credential;
  }

  Condition condition() {
    return new Condition(WireName.parse(State.class, "state", state), detail, since);
  }
}
