package org.adderc.cpu.generator.tile;

import org.adderc.cpu.generator.source.Source;
import org.adderc.cpu.generator.tile.TileBody.Cell;

/**
 * Prints the loop of a tile that sums in bytes, for a run of steps that cannot overflow one. After
 * each run, neighbouring bytes are added to a sum of 16 bits.
 */
record ByteTile(TileBody body, int run) {
  /** A run this short is one turn of the loop. {@code Arithmetic.stepsPerTurn} pads for it. */
  private static final int SHORTEST_RUN = 4;

  /** In a longer run, two steps a turn are a tenth faster than one, and no slower than four. */
  private static final int STEPS_PER_TURN = 2;

  void print() {
    Source out = body.out();
    out.line("ShortVector lowBytes = ShortVector.broadcast(SHORTS, (short) 0xFF);");
    if (run == SHORTEST_RUN) {
      body.openLoop(run);
      for (int step = 0; step < run; step++) {
        printStep(step);
      }
      out.close();
    } else {
      out.open("do");
      printRun();
      body.cells().forEach(this::printWidening);
      out.close(" while (offsets[k] >= 0);");
    }
  }

  /** The first step starts the sums in bytes, and the last frees each as soon as it can. */
  private void printStep(int step) {
    body.printLoads(step, run);
    for (int row = 0; row < body.rows(); row++) {
      body.printBroadcast(step, run, row);
      for (Cell cell : body.row(row)) {
        if (step == 0) {
          body.out().line("ByteVector %s = x%d_0.max(w%d_0);", cell.name("b"), cell.column(), row);
        } else {
          body.printUpdate("b", cell, step, run);
        }
        if (step == run - 1) {
          printWidening(cell);
        }
      }
    }
  }

  private void printRun() {
    Source out = body.out();
    body.cells()
        .forEach(cell -> out.line("ByteVector %s = ByteVector.zero(BYTES);", cell.name("b")));
    out.line("int last = offsets[k + %d];", STEPS_PER_TURN - 1).open("do");
    body.printTurn("b", STEPS_PER_TURN);
    out.line("k += %d;", STEPS_PER_TURN).line("first += %d;", STEPS_PER_TURN * body.rows());
    out.close(
        " while ((k & %d) != 0 && (last = offsets[k + %d]) >= 0);"
            .formatted(run - 1, STEPS_PER_TURN - 1));
  }

  private void printWidening(Cell cell) {
    String halves = cell.name("h");
    body.out()
        .line("ShortVector %s = %s.reinterpretAsShorts();", halves, cell.name("b"))
        .line(
            "%1$s = %1$s.add(%2$s.and(lowBytes).add(%2$s.lanewise(LSHR, 8)));",
            cell.name("c"), halves);
  }
}
