package org.adderc.cpu.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The one instance of each kernel, with the drill that warms it up. */
final class Catalogue {
  private static final int DRILL_STEPS = 8;
  private static final int PICK_OPERATIONS = 16;
  private static final int MOVE_OPERATIONS = 5;

  private static final Map<String, Kernel<Tile>> TILES = new ConcurrentHashMap<>();
  private static final Map<Formula, Kernel<RowLoop>> FORMULAS = new ConcurrentHashMap<>();
  private static final Map<String, Kernel<BlockLoop>> BLOCKS = new ConcurrentHashMap<>();
  private static final Map<Fold, Kernel<Sweep>> SWEEPS = new ConcurrentHashMap<>();
  private static final Map<Fold, Kernel<Stencil>> STENCILS = new ConcurrentHashMap<>();
  private static final Map<Integer, Kernel<Mover>> MOVERS = new ConcurrentHashMap<>();

  private static final Map<PickLoop.Kind, Kernel<PickLoop>> PICK_LOOPS = new ConcurrentHashMap<>();

  private Catalogue() {}

  static Kernel<Tile> tile(Arithmetic arithmetic, int rows, int width) {
    return TILES.computeIfAbsent(
        arithmetic + " " + rows + "x" + width,
        name ->
            new Kernel<>(
                name,
                new ScalarTile(arithmetic, rows, width * Machine.LANES),
                () -> vectorTile(arithmetic, rows, width),
                tile -> tileDrill(tile, arithmetic, rows, width)));
  }

  static Kernel<RowLoop> formula(Formula formula) {
    return FORMULAS.computeIfAbsent(
        formula,
        _ ->
            new Kernel<>(
                formula.name(),
                ScalarFormulas.of(formula),
                () -> VectorFormulas.of(formula),
                loop -> formulaDrill(loop, formula)));
  }

  static Kernel<BlockLoop> block(BlockFormula formula, boolean integers) {
    return BLOCKS.computeIfAbsent(
        formula + (integers ? " of integer rows" : " of rows"),
        name ->
            new Kernel<>(
                name,
                ScalarBlockFormulas.of(formula, integers),
                () -> VectorBlockFormulas.of(formula, integers),
                loop -> blockDrill(loop, formula)));
  }

  static Kernel<Sweep> sweep(Fold fold) {
    return SWEEPS.computeIfAbsent(
        fold,
        _ ->
            new Kernel<>(
                fold + " sweep",
                ScalarSweeps.of(fold),
                () -> VectorSweeps.of(fold),
                Catalogue::sweepDrill));
  }

  static Kernel<Stencil> stencil(Fold fold) {
    return STENCILS.computeIfAbsent(
        fold,
        _ ->
            new Kernel<>(
                fold + " stencil",
                ScalarStencils.of(fold),
                () -> VectorStencils.of(fold),
                Catalogue::stencilDrill));
  }

  /** For a stride of 1 or 2. */
  static Kernel<Mover> mover(int stride) {
    return MOVERS.computeIfAbsent(
        stride,
        _ ->
            new Kernel<>(
                "MOVE by " + stride,
                Moves::apply,
                () -> VectorMoves.of(stride),
                mover -> moverDrill(mover, stride)));
  }

  static Kernel<PickLoop> pickLoop(PickLoop.Kind kind) {
    return PICK_LOOPS.computeIfAbsent(
        kind,
        _ ->
            new Kernel<>(
                kind + " of picked rows",
                ScalarPickLoops.of(kind),
                () -> VectorPickLoops.of(kind),
                Catalogue::pickDrill));
  }

  private static Tile vectorTile(Arithmetic arithmetic, int rows, int width) {
    return switch (arithmetic) {
      case PRODUCT -> ProductTiles.of(rows, width);
      case MAX_SUM -> MaxSumTiles.of(rows, width);
      case PAIRS -> PairTiles.of(rows, width);
      case QUADS_6 -> Quad6Tiles.of(rows, width);
      case QUADS_5 -> Quad5Tiles.of(rows, width);
      case QUADS_4 -> Quad4Tiles.of(rows, width);
    };
  }

  private static Kernel.Drill tileDrill(Tile tile, Arithmetic arithmetic, int rows, int width) {
    // In bytes, one whole run of steps and the start of another.
    int turn = arithmetic.stepsPerTurn();
    int count = turn == 1 ? DRILL_STEPS : 255 / arithmetic.topLevel() / turn * turn + turn;
    int columns = width * Machine.LANES;
    float[] zeros = new float[Math.max(columns, rows * count)];
    Steps steps = Steps.of(count, 0);
    Sums sums = new Sums().from(zeros, 0, 0).into(new float[rows * columns], 0, columns);
    int operations = (count + 2 * turn) * (2 * rows * width + rows + width);
    return new Kernel.Drill(() -> tile.run(zeros, 0, zeros, 0, steps, sums), operations);
  }

  private static Kernel.Drill formulaDrill(RowLoop loop, Formula formula) {
    int length = DRILL_STEPS * Machine.LANES - 1;
    float[] ones = new float[Math.max(length, RowLoop.MAX_PARAMETERS)];
    Arrays.fill(ones, 1);
    float[] target = new float[length];
    int operations = (DRILL_STEPS + 1) * (formula.operations + 3);
    return new Kernel.Drill(() -> loop.run(ones, 0, ones, 0, target, 0, length, ones), operations);
  }

  private static Kernel.Drill blockDrill(BlockLoop loop, BlockFormula formula) {
    int length = DRILL_STEPS / 2 * Machine.LANES - 1;
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    float[] target = new float[length];
    Rows rows = new Rows().size(2, length);
    int operations = (DRILL_STEPS + 2) * (formula.operations + 3);
    return new Kernel.Drill(() -> loop.run(ones, ones, target, ones, ones, rows), operations);
  }

  private static Kernel.Drill sweepDrill(Sweep sweep) {
    int count = DRILL_STEPS / 2;
    float[] zeros = new float[2 * Sweep.WIDTH];
    float[] target = new float[zeros.length];
    Steps steps = Steps.of(count, 0);
    int operations = 2 * (count + 1) * 2 * Sweep.WIDTH / Machine.LANES;
    return new Kernel.Drill(
        () -> sweep.run(zeros, 0, target, 0, target.length, zeros, steps), operations);
  }

  private static Kernel.Drill stencilDrill(Stencil stencil) {
    int steps = DRILL_STEPS / 2;
    int reads = Math.max(Machine.LANES, (1 + 2 * steps) * Stencil.ROWS);
    float[] table = new float[reads + 2 * (2 * steps + 1)];
    table[reads + 2 * steps] = Words.of(-1);
    table[table.length - 1] = Words.of(-1);
    float[] target = new float[2 * Machine.LANES];
    Rows rows = new Rows().size(Stencil.ROWS, target.length).other(reads, 0);
    int operations = 2 * (steps + 1) * 4 * Stencil.ROWS;
    return new Kernel.Drill(() -> stencil.run(table, target, table, 0, rows), operations);
  }

  private static Kernel.Drill moverDrill(Mover mover, int stride) {
    int length = 2 * Machine.LANES;
    int pitch = 2 * length;
    int channels = Moves.CHANNELS_AT_ONCE + 1;
    int[] sources = IntStream.range(0, length).map(i -> i * stride).toArray();
    Moves moves = Moves.of(sources, stride, 0, pitch);
    float[] source = new float[length * stride];
    float[] target = new float[channels * pitch];
    return new Kernel.Drill(
        () -> mover.run(moves, source, 0, target, 0, channels, 0),
        2 * channels * MOVE_OPERATIONS * stride);
  }

  private static Kernel.Drill pickDrill(PickLoop loop) {
    char[] picks = new char[DRILL_STEPS];
    float[] factors = new float[DRILL_STEPS];
    float[] row = new float[PickLoop.WIDTH];
    float[] line = new float[2 * PickLoop.WIDTH];
    int operations = (DRILL_STEPS + 1) * PICK_OPERATIONS;
    return new Kernel.Drill(
        () -> loop.run(row, 0, picks, factors, 0, DRILL_STEPS, line), operations);
  }
}
