package dev.belfry.simulator.standin;

/** The running form of {@link Counts}. */
final class Tally {
  private long requests;
  private long connections;
  private long authTokens;
  private long refusedStreams;
  private int inFlight;
  private int peakInFlight;
  private int peakStreams;

  synchronized void began(int openStreams) {
    requests++;
    inFlight++;
    peakInFlight = Math.max(peakInFlight, inFlight);
    peakStreams = Math.max(peakStreams, openStreams);
  }

  synchronized void ended() {
    inFlight--;
  }

  synchronized void connected() {
    connections++;
  }

  synchronized void authToken() {
    authTokens++;
  }

  synchronized void streamRefused() {
    refusedStreams++;
  }

  synchronized Counts counts() {
    return new Counts(requests, connections, authTokens, peakStreams, peakInFlight, refusedStreams);
  }
}
