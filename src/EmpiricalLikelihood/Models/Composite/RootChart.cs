using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// The samples' parameters as a function of root coordinates z. Each sample's part of z points along a white ray from its estimate,
/// and its squared length is the sample's statistic there. So every z is inside the hull, and a region is the ball |z|² ≤ c.
/// One search's workspace.
/// </summary>
/// <param name="problem">The samples.</param>
/// <param name="options">The options.</param>
/// <param name="byNormal">Whether a sample that may have horns takes its part of z as its contour's normal, and not as a ray.</param>
internal sealed class RootChart(CompositeProblem problem, SolverOptions options, bool byNormal = false)
{
    /// <summary>A shorter root would leave a ray's derivatives to rounding, so the ray is solved here and scaled back.</summary>
    private const double LeastRoot = 1e-6;

    /// <summary>The same with extra equations, whose statistic is the difference of two far larger ones.</summary>
    private const double LeastRootOfDifference = 1e-3;

    /// <summary>The white distance that stands for a region with no end.</summary>
    public const double Endless = 1e60;

    /// <summary>A sample whose distance grows by less than this share when its root doubles is at its edge.</summary>
    private const double EdgeElasticity = 1e-9;

    /// <summary>A root of this much, before it is expanded, lets a sample on a bound show which way it should go.</summary>
    private const double LeastStart = 0.1;

    private readonly Composition composition = problem.Composition;
    private readonly Place[] places = new Place[problem.Ratios.Count];

    /// <summary>Whether some sample's region has no end along its ray.</summary>
    public bool IsEndless => Array.Exists(places, place => place.Distance >= Endless);

    /// <summary>Whether some sample has come to the edge of its hull.</summary>
    public bool IsAtEdge => Array.Exists(places, place => Math.Abs(place.Speed) < EdgeElasticity * place.Stretch);

    /// <summary>Makes a z fit to start from: a constant sample takes no part, and one on a bound is not left on its saddle.</summary>
    public static double[] StartFrom(CompositeProblem problem, double[] z)
    {
        double root = Vectors.Length(z),
            least = LeastStart * Math.Min(root, 1 / problem.Gamma.At(root * root));
        for (int j = 0; j < problem.Ratios.Count; j++)
        {
            ref double first = ref z[problem.Composition.Start(j)];
            first = problem.Composition.Samples[j].Freedom switch
            {
                Freedom.None => LeastRoot * least,
                Freedom.Upward => Math.Max(first, least),
                Freedom.Downward => Math.Min(first, -least),
                _ => first,
            };
        }
        return z;
    }

    public void MoveTo(double[] z)
    {
        for (int j = 0; j < places.Length; j++)
            places[j] = Solve(j, composition.Part(j, z).ToArray(), null);
    }

    /// <summary>θ̃ + γ (θ′ − θ̃).</summary>
    public double[] Theta(double gamma)
    {
        var theta = new double[composition.Parameters];
        for (int j = 0; j < places.Length; j++)
            composition.Samples[j].Point(places[j].Direction, gamma * places[j].Distance).CopyTo(composition.Part(j, theta));
        return theta;
    }

    /// <summary>From a function's gradient in θ′, writes its gradient in z. Returns its derivative along θ′ − θ̃.</summary>
    public double PullBack(double[] gradient, double[] destination)
    {
        double outward = 0;
        for (int j = 0; j < places.Length; j++)
        {
            Place place = places[j];
            Span<double> white = composition.Part(j, destination);
            composition.Samples[j].Coordinates.WriteWhiteCovector(composition.Part(j, gradient), white);
            double along = Vectors.Dot(white, place.Axis);
            outward += Vectors.Dot(white, place.Direction) * place.Distance;

            // Turning the ray slides θ′ along its contour, and lengthening the root moves it out along the ray.
            Vectors.AddScaled(place.Normal, -along, white);
            Vectors.Scale(white, place.Stretch, white);
            Vectors.AddScaled(place.Axis, along * place.Speed, white);
        }
        return outward;
    }

    /// <summary>The derivative in z of a quantity at θ̃ + γ (θ′ − θ̃), where γ is that of the level |z|².</summary>
    public double[] TotalGradient(int quantity, double[] z, double[] theta, double value)
    {
        double level = Math.Max(Vectors.Dot(z, z), LeastRoot * LeastRoot);
        var gradient = new double[z.Length];
        double outward = PullBack(composition.Gradient(quantity, theta, value), gradient);
        Vectors.Scale(gradient, problem.Gamma.At(level), gradient);
        Vectors.AddScaled(z, 2 * outward * problem.Gamma.Slope(level), gradient);
        return gradient;
    }

    /// <summary>Writes what lies behind the statistic, which is a level whose least is at z.</summary>
    public void Explain(double[] z, double level, StatisticDetails details)
    {
        var (weights, multipliers) = (new List<double>(), new List<double>());
        for (int j = 0; j < places.Length; j++)
        {
            var own = new StatisticDetails();
            SampleModel sample = composition.Samples[j];
            places[j] = Solve(j, composition.Part(j, z).ToArray(), details.WantsWeights ? own : null);
            weights.AddRange(sample.Spread(own.Weights).Select(weight => weight * sample.SampleSize / problem.Model.SampleSize));
            multipliers.AddRange(own.Multiplier);
        }
        details.SetGradient(problem.Model.HasSteps ? new double[problem.Model.Dimension] : LevelGradient(z, level));
        if (!details.WantsWeights)
            return;
        (details.Weights, details.Multiplier, details.ExpansionFactor) = (
            [.. weights],
            [.. multipliers],
            problem.Gamma.At(level)
        );
        details.Preimage = problem.Gamma.IsOne
            ? null
            : [.. composition.Quantities.Select((_, k) => composition.Value(k, Theta(1)))];
    }

    /// <summary>At the least |z|², 2z is Jᵀ times the level's gradient in the quantities, with J their derivative in z.</summary>
    private double[] LevelGradient(double[] z, double level)
    {
        double[] theta = Theta(problem.Gamma.At(level));
        var (rows, independent) = (new GramSchmidt(z.Length), new List<int>());
        for (int k = 0; k < composition.Quantities.Length; k++)
        {
            if (rows.TryAdd(TotalGradient(k, z, theta, composition.Value(k, theta)), Doubles.Epsilon))
                independent.Add(k);
        }
        double[] parts = [.. rows.Basis.Select(axis => 2 * Vectors.Dot(axis, z))],
            gradient = new double[composition.Quantities.Length],
            white = new double[gradient.Length];
        Triangular.SolveTransposed(rows.Lower(), parts);
        for (int k = 0; k < parts.Length; k++)
            gradient[independent[k]] = parts[k];
        problem.Model.Coordinates.WriteWhiteCovector(gradient, white);
        return white;
    }

    private Place Solve(int j, double[] direction, StatisticDetails? wanted)
    {
        SampleModel sample = composition.Samples[j];
        double root = Vectors.Normalize(direction),
            least = sample.ExtraEquations.Count > 0 ? LeastRootOfDifference : LeastRoot,
            solved = Doubles.Clamp(root, least, Math.Sqrt(CompositeProblem.EdgeLevel(sample)));
        if (root == 0)
            direction = Vectors.Axis(direction.Length, 0);

        // A sample that can go only one way does so for either sign, so that no search is caught on its flat side.
        double way = sample.Freedom switch
        {
            Freedom.Upward => 1,
            Freedom.Downward => -1,
            _ => direction[0],
        };
        int turn = way == direction[0] ? 1 : -1;
        direction[0] = way;

        if (
            byNormal
            && sample.MayHaveHorns
            && root == solved
            && sample.FindSupport(direction, root * root, options, wanted) is var (tip, reach)
        )
        {
            double length = Vectors.Normalize(tip);
            return new(tip, length, direction, reach.Distance / root, 2 * root * reach.InverseSlope, direction);
        }

        StatisticDetails? details = wanted ?? (direction.Length > 1 ? StatisticDetails.RentForGradient() : null);
        RayPoint point = FindLevel(j, direction, solved * solved, details);
        double[] normal = [.. direction];
        if (details is not null && Vectors.Dot(details.Gradient, direction) is var slope and > 0 and < double.PositiveInfinity)
            Vectors.Scale(details.Gradient, 1 / slope, normal);
        if (wanted is null)
            details?.Return();

        // A ray with no end may still come to rest in the box. Any point past that will do, and is not endless.
        double distance = point.Distance < Endless
                ? point.Distance
                : Math.Min(Endless, composition.DistanceToRest(j, direction) + 1),
            speed = root < solved ? distance / solved : 2 * solved * point.InverseSlope;
        return new(
            direction,
            distance * Math.Min(1, root / solved),
            direction,
            distance / Math.Max(root, solved),
            root <= solved && Doubles.IsFinite(speed) ? turn * speed : 0,
            normal
        );
    }

    private RayPoint FindLevel(int j, double[] direction, double level, StatisticDetails? details)
    {
        if (problem.Ratios[j] is SampleModel own)
            return own.FindOnRay(direction, RayTarget.Level(level), options, details);

        double distance = problem.Ratios[j].BoundaryDistance(direction, level, options);
        if (double.IsInfinity(distance))
            return new(distance, level, 0);
        details ??= new();
        problem.Ratios[j].Statistic(composition.Samples[j].Point(direction, distance), options, details);
        return new(distance, level, 1 / Vectors.Dot(details.Gradient, direction));
    }

    /// <summary>Where one sample is.</summary>
    /// <param name="Direction">The white unit vector of its ray.</param>
    /// <param name="Distance">How far along the ray.</param>
    /// <param name="Axis">The unit vector of its part of z, which is the ray's unless it is the normal.</param>
    /// <param name="Stretch">The distance along that axis, over the length of its part of z.</param>
    /// <param name="Speed">That distance's derivative in z.</param>
    /// <param name="Normal">The statistic's gradient, over its slope along the axis.</param>
    private readonly record struct Place(
        double[] Direction,
        double Distance,
        double[] Axis,
        double Stretch,
        double Speed,
        double[] Normal
    );
}
