package dev.belfry.contract;

/** Who carries a delivery. The inbox is Belfry's own, and takes no registration. */
public enum Provider implements WireName {
  APNS(Channel.PUSH),
  FCM(Channel.PUSH),
  EXPO(Channel.PUSH),
  WEB_PUSH(Channel.PUSH),
  EMAIL(Channel.EMAIL),
  SMS(Channel.SMS),
  INBOX(Channel.INBOX);

  private final Channel channel;

  Provider(Channel channel) {
    this.channel = channel;
  }

  public Channel channel() {
    return channel;
  }
}
