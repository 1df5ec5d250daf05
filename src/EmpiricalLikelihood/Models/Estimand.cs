namespace EmpiricalLikelihood.Models;

/// <summary>What a likelihood is of: a model's parameters or, with a scale, a monotone function of its only one. Immutable.</summary>
/// <remarks>Each operation gives the simplest model that answers it, so a question about one sample is that sample's own.</remarks>
internal sealed record Estimand(Model Model, MonotoneScale? Scale = null)
{
    public double[] Estimate => Scale is null ? Model.Coordinates.Origin() : [Scale.Estimate];

    /// <summary>The estimate as it is shown, with +∞ for a quantile that is not reached.</summary>
    public double[] ShownEstimate
    {
        get
        {
            if (!Model.Parts.Any(sample => sample.HasInfiniteEstimate))
                return Estimate;
            Composition own = Compose(ParameterSpace.Whole(Model.Dimension));
            return [.. Estimate.Select((value, k) => IsInfinite(own.Quantities[k]) ? double.PositiveInfinity : value)];

            bool IsInfinite(Quantity one) =>
                one.Coefficients is not null && OnlySample(own.With([one])) is { } j && own.Samples[j].HasInfiniteEstimate;
        }
    }

    /// <summary>Whether some value is a caller's function.</summary>
    public bool IsFunction => Scale is not null || Model is CompositeModel { Composition.IsLinear: false };

    /// <summary>−1 if the values fall as the model's parameter rises, and otherwise 1.</summary>
    public int Direction => Scale?.Direction ?? 1;

    /// <summary>The quantities of independent samples, end to end.</summary>
    public static Estimand Join(IReadOnlyList<(Estimand Estimand, ParameterSpace Space)> samples) =>
        new(CompositeModel.Of(Composition.Join([.. samples.Select(sample => sample.Estimand.Compose(sample.Space))])).Value);

    /// <summary>Some linear functions of the values, which are known to lie in a space.</summary>
    public Result<Estimand> Project(double[][] contrasts, ParameterSpace space)
    {
        if (Scale is null && Model is SampleModel sample)
            return new Estimand(sample.Project(contrasts));
        Composition composition = Compose(space);
        return Simplest(composition.With(Array.ConvertAll(contrasts, row => Quantity.Combine(row, composition.Quantities))));
    }

    /// <summary>A caller's functions of the values, which are only asked inside their space.</summary>
    public Result<Estimand> Apply(Func<double[], double>[] functions, ParameterSpace space)
    {
        Composition composition = Compose(space);
        Quantity[] quantities = composition.Quantities;
        double[] Values(double[] theta) => space.Clamp(Array.ConvertAll(quantities, quantity => quantity.At(theta)));
        return Simplest(composition.With(Array.ConvertAll(functions, function => Quantity.Of(function, Values))));
    }

    /// <summary>One row a value, whose products with each other are the sandwich covariances. A constant sample adds nothing.</summary>
    public double[][] CovarianceRoot(ParameterSpace space)
    {
        const string Advice = "Use ConfidenceInterval, which needs none.";
        if (Model.Parts.Any(sample => sample.Variation == Variation.Steps))
            throw new NotSupportedException($"A quantile's standard error would need an estimate of the density. {Advice}");

        Composition own = Compose(space);
        double[][] roots = Array.ConvertAll(own.Samples, sample =>
            sample.Variation == Variation.Smooth ? sample.CovarianceRoot().SelectMany(row => row).ToArray() : [0]
        );
        return [.. own.Quantities.Select((quantity, k) => Carry(quantity.Coefficients ?? Gradient(k)))];

        double[] Gradient(int k) => own.Differentiator.Gradient(k, own.Estimate, own.Value(k, own.Estimate));

        double[] Carry(double[] gradient) =>
            [.. roots.SelectMany((root, j) => Matrices.Product(own.Part(j, gradient).ToArray(), root, own.Samples[j].Dimension))];
    }

    /// <summary>The same estimand of a resample's model.</summary>
    public Estimand? Of(Model? resample) =>
        resample is null ? null
        : Scale is null ? new(resample)
        : Simplest(new([(SampleModel)resample], Scale.Composition.Box, Scale.Composition.Quantities)).IfItExists;

    private static Result<Estimand> Simplest(Composition whole)
    {
        if (whole.IsLinear && OnlySample(whole) is { } j)
        {
            double[][] rows = Array.ConvertAll(whole.Quantities, quantity => whole.Part(j, quantity.Coefficients!).ToArray());
            return new Estimand(rows is [[1]] ? whole.Samples[j] : whole.Samples[j].Project(rows));
        }

        Composition reduced = Reduction.Of(whole);
        if (Array.Exists(reduced.Samples, sample => sample.HasInfiniteEstimate))
        {
            const string Fault = "A quantile that is not reached has no finite estimate to take a function or a difference of.";
            throw Failure.MarkAbsence(new NotSupportedException($"{Fault} Use ForRestrictedMean or ForSurvival."));
        }
        return CompositeModel
            .Of(reduced.Parameters > 0 ? reduced : whole)
            .Then<Estimand>(model =>
                model is { Dimension: 1, Composition.Parameters: 1 } && MonotoneScale.Of(reduced, model.Linear) is { } scale
                    ? new Estimand(reduced.Samples[0], scale)
                    : new Estimand(model)
            );
    }

    /// <summary>The one sample that some linear quantities rest on, if there is just one.</summary>
    private static int? OnlySample(Composition whole)
    {
        bool IsUsed(int j) => whole.Quantities.Any(one => whole.Part(j, one.Coefficients!).ToArray().Any(c => c != 0));
        return Indices.Where(whole.Samples.Length, IsUsed) is [var only] ? only : null;
    }

    /// <summary>The values as quantities of the samples' own parameters. Bounds on those parameters go into the box.</summary>
    private Composition Compose(ParameterSpace space)
    {
        Composition own = Scale?.Composition
            ?? (Model as CompositeModel)?.Composition
            ?? Composition.Of((SampleModel)Model, ParameterSpace.Whole(Model.Dimension));
        double[] lower = [.. own.Box.Lower],
            upper = [.. own.Box.Upper];
        for (int k = 0; k < own.Quantities.Length; k++)
        {
            double[]? row = own.Quantities[k].Coefficients;
            int j = row is null || !space.IsBounded(k) ? -1 : Array.IndexOf(row, 1);

            // As in a profile, bounds do not move the estimate, so those that exclude it are left to cut the result.
            if (j >= 0 && row!.Count(c => c != 0) == 1 && space.Lower[k] <= own.Estimate[j] && own.Estimate[j] <= space.Upper[k])
                (lower[j], upper[j]) = (Math.Max(lower[j], space.Lower[k]), Math.Min(upper[j], space.Upper[k]));
        }
        return new(own.Samples, new(lower, upper), own.Quantities);
    }
}
