using EmpiricalLikelihood.Data;

namespace EmpiricalLikelihood.Tests.Data;

public class LabelTests
{
    /// <summary>Enough to fill several batches, and to make the table grow.</summary>
    private static readonly int[] Numbers = Draws(new Random(1));

    [Fact]
    public void EveryTypeIsCodedInOrderOfFirstAppearance()
    {
        Check(Numbers);
        Check([.. Numbers.Order()]);
        Check(Array.ConvertAll(Numbers, number => number * 100_003));
        Check(Array.ConvertAll(Numbers, number => long.MaxValue - number));
        Check([.. Numbers.Select(number => (long)number << 40).Order()]);
        Check(Array.ConvertAll(Numbers, number => number % 2 == 0 ? long.MinValue + number : long.MaxValue - number));
        Check(Array.ConvertAll(Numbers, number => new string('x', number % 11) + number / 11));
        Check(Array.ConvertAll(Numbers, number => number == 0 ? "" : $"{number}"));
        Check(Array.ConvertAll(Numbers, number => (number % 7, $"{number / 7}")));
        Check(Array.ConvertAll(Numbers, number => number % 2 == 0 ? (object)number : $"{number}"));
        Check<object>(Array.ConvertAll(Numbers, number => $"{number}"));
    }

    /// <summary>A long's hash is the exclusive or of its halves, so these have only three hashes between them.</summary>
    [Fact]
    public void LabelsWithTheSameHashAreToldApart() =>
        Check(Array.ConvertAll(Numbers, number => ((long)(number / 3) << 32) | (uint)((number / 3) ^ (number % 3))));

    [Fact]
    public void AMissingLabelIsNamedByItsFirstRow()
    {
        string[] texts = Array.ConvertAll(Numbers, number => $"{number}");
        (texts[700], texts[900], texts[5]) = (null, null, "");

        FluentActions.Invoking(() => Labels.Of(texts)).Should().Throw<ArgumentException>().WithMessage("*null at row 700 *");
    }

    private static int[] Draws(Random random) => [.. Enumerable.Range(0, 5000).Select(_ => random.Next(1500))];

    private static void Check<T>(T[] values)
    {
        Labels labels = Labels.Of(values);
        T[] different = [.. values.Distinct()];

        Enumerable.Range(0, labels.Count).Select(code => (T)labels.Value(code)).SequenceEqual(different).Should().BeTrue();
        labels.Codes.Select(code => different[code]).SequenceEqual(values).Should().BeTrue();
    }
}
