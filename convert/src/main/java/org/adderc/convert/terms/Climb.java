package org.adderc.convert.terms;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a low rung of a ladder whose true loss is within a limit. A trial takes a whole fit, so
 * there are few. Each is placed by false position between those before it, since the loss grows
 * about in step with a rung's harm.
 */
public final class Climb {
  /** Trials aim at this share of the limit. */
  private static final double AIM = 0.85;

  /** A trial within the limit that loses at least this share of it leaves too little to gain. */
  private static final double NEAR_ENOUGH = 0.6;

  /** Keep a trial from going too far on the word of a loss near zero, or teaching too little. */
  private static final double LONGEST_STRIDE = 4;

  private static final double LEAST_SHARE = 0.02;
  private static final double MOST_SHARE = 0.8;

  private record Trial(int rung, double harm, double loss) {}

  private final Ladder ladder;
  private final double limit;
  private final double expectedLossPerHarm;
  private @Nullable Trial over;
  private @Nullable Trial within;
  private int rung;
  private int trials;

  public Climb(Ladder ladder, double limit, double expectedLossPerHarm) {
    this.ladder = ladder;
    this.limit = limit;
    this.expectedLossPerHarm = expectedLossPerHarm;
  }

  /** The rung to try next, unless the search is over. It is lower than any that was within. */
  public Optional<Ladder.Rung> next() {
    int lowest = over == null ? 0 : over.rung() + 1;
    int highest = (within == null ? ladder.rungs().size() : within.rung()) - 1;
    if (lowest <= ladder.lastOfTerms()) {
      // No layer is kept until terms have been seen to fail.
      highest = Math.min(highest, ladder.lastOfTerms());
    }
    if (lowest > highest || (within != null && within.loss() >= NEAR_ENOUGH * limit)) {
      return Optional.empty();
    }
    rung = Math.clamp(ladder.firstWithin(affordableHarm()), lowest, highest);
    return Optional.of(ladder.rungs().get(rung));
  }

  /** Takes the loss of the rung that was given last, and returns whether it is within the limit. */
  public boolean report(double loss) {
    Trial trial = new Trial(rung, ladder.rungs().get(rung).harm(), loss);
    trials++;
    if (loss <= limit) {
      within = trial;
    } else {
      over = trial;
    }
    return loss <= limit;
  }

  private double affordableHarm() {
    double aim = AIM * limit;
    if (over != null) {
      Trial base = within != null ? within : new Trial(0, 0, 0);
      double share = (aim - base.loss()) / (over.loss() - base.loss());
      // A loss that stays just over the limit would otherwise hold every trial near the last.
      double most =
          within == null
              ? Math.max(LEAST_SHARE, Math.pow(MOST_SHARE, trials * trials))
              : MOST_SHARE;
      return base.harm() + Math.clamp(share, LEAST_SHARE, most) * (over.harm() - base.harm());
    }
    if (within != null) {
      return within.harm()
          * (within.loss() * LONGEST_STRIDE > aim ? aim / within.loss() : LONGEST_STRIDE);
    }
    return aim / expectedLossPerHarm;
  }
}
