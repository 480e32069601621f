package org.adderc.train;

import java.util.Map;
import org.adderc.engine.Monitor;
import org.adderc.train.recipe.Choices;

/** Where a run's steps are taken. Unless that is this machine, a job's data is only a sample. */
public interface Venue {
  /** This machine, which has all the data. */
  Venue LOCAL =
      new Venue() {
        @Override
        public Choices defaults(Choices ofRecipe) {
          return Choices.NONE;
        }

        @Override
        public void check(Job job) {
          Preflight.check(job);
        }

        @Override
        public Map<String, String> identity(Job job) {
          return Map.of();
        }

        @Override
        public long samples(Job job) {
          return job.data().size();
        }

        @Override
        public Stepper open(Job job, String device, int threads, Monitor monitor) {
          return new Replica(job, device, threads, monitor);
        }
      };

  /** The defaults that suit this place better than the recipe's. */
  Choices defaults(Choices ofRecipe);

  /** Throws, with the remedy, unless the job can run here. */
  void check(Job job);

  /** What else must be the same for one run to go on from another's checkpoint. */
  Map<String, String> identity(Job job);

  /** The number of samples that an epoch learns from. */
  long samples(Job job);

  /** Brings a job that has been checked to the point before its first step. */
  Stepper open(Job job, String device, int threads, Monitor monitor);
}
