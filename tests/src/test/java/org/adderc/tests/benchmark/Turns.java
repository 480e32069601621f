package org.adderc.tests.benchmark;

import ai.onnxruntime.OrtException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The JMH benchmark. JMH would finish one contestant before it starts the next, so all of them live
 * in one trial, and each iteration is the turn of the one that the {@link Schedule} names.
 */
@State(Scope.Benchmark)
public class Turns {
  @Param("")
  public String turns;

  private final Map<Cell, Contestant> contestants = new HashMap<>();
  private Iterator<Cell> upcoming;
  private Contestant current;

  @Setup(Level.Trial)
  public void load() throws OrtException {
    List<Cell> cells = Schedule.decodeTurns(turns);
    for (Cell cell : cells.stream().distinct().toList()) {
      contestants.put(cell, Contestant.open(cell));
    }
    upcoming = cells.iterator();
    // Loading leaves garbage, which would otherwise be collected in somebody's turn.
    System.gc();
  }

  @Setup(Level.Iteration)
  public void nextTurn() throws InterruptedException {
    current = contestants.get(upcoming.next());
    Idleness.await();
  }

  @Benchmark
  public float[] run() throws OrtException {
    return current.run();
  }

  @TearDown(Level.Trial)
  public void close() throws OrtException {
    for (Contestant contestant : contestants.values()) {
      contestant.close();
    }
  }
}
