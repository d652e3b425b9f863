package dev.belfry.token.topics;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;

/** One user in one topic. */
@Entity
@Table(schema = "token", name = "topic_members")
@IdClass(MembershipEntity.Key.class)
class MembershipEntity {
  record Key(UUID topicKey, String userId) {}

  @Id
  @Column(name = "topic_key")
  private UUID topicKey;

  @Id
  @Column(name = "user_id")
  private String userId;

  @Column(updatable = false)
  private String app;

  @Column(updatable = false)
  private String topic;

  @Column(name = "joined_at")
  private Instant joinedAt;

  @SuppressWarnings("NullAway.Init") // Hibernate fills the fields.
  MembershipEntity() {}

  MembershipEntity(TopicMembers members, String user, Instant now) {
    this.topicKey = members.key();
    this.userId = user;
    this.app = members.app();
    this.topic = members.topic();
    this.joinedAt = now;
  }

  String topic() {
    return topic;
  }

  /** Joining again renews the time, so that an erasure from before it leaves the member be. */
  void rejoin(Instant now) {
    joinedAt = now;
  }
}
