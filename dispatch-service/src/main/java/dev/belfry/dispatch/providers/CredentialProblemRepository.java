package dev.belfry.dispatch.providers;

import dev.belfry.dispatch.protection.Condition;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** What the replicas have shared about their credentials. */
@Singleton
class CredentialProblemRepository
    implements PanacheRepositoryBase<CredentialProblemEntity, CredentialProblemEntity.Key> {
  /** By credential, the worst that any other replica has said since then. */
  @Transactional
  Map<String, Condition> worstOfOthers(UUID replica, Instant since) {
    return list("replica <> ?1 and seenAt > ?2", replica, since).stream()
        .collect(
            Collectors.toMap(
                CredentialProblemEntity::credential,
                CredentialProblemEntity::condition,
                Condition::worseOf));
  }
}
