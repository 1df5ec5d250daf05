using System.Data;
using System.Globalization;
using Microsoft.Data.Sqlite;
using Sylvan.Data.Csv;

namespace EmpiricalLikelihood.Tests.Data;

public class ReaderTests
{
    private static readonly string[] Lines =
    [
        .. Enumerable
            .Range(0, 40)
            .Select(i =>
                FormattableString.Invariant(
                    $"{20000001 + i / 2},{1700000000 + 10 * i},{0.5 * i + Examples.Noise(i)},{(i % 2 == 0 ? "north" : "south")}"
                )
            ),
    ];

    [Theory]
    [InlineData("")]
    [InlineData("de-DE")]
    [InlineData("ar-SA")]
    public void AFileKeepsItsDigitsInAnyCulture(string culture)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Dataset data = Csv(["id, time ,y,region", .. Lines]).Parse(culture: null);
            Likelihood fit = Likelihood.ForLinearRegression(data, "y ~ time").ClusteredBy(data.Labels("id"));

            fit.EffectiveSampleSize.Should().Be(20);
            fit.Estimate[1].Should().BeApproximately(0.05, 0.002);
            fit.Test(fit.Estimate).Remarks.Should().NotContainMatch("*Column*");
            Csv(["id;time;y;region", .. Lines.Select(line => line.Replace(',', ';').Replace('.', ','))])
                .Parse(new CultureInfo("de-DE"))
                .Numbers("y")
                .Should()
                .Equal(data.Numbers("y"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void ParseKnowsMissingValuesAndLeavesIdentifiersAlone()
    {
        Dataset text = Csv([
                "x,country,zip,id,count",
                " 1.5 ,NA,02134,12345678901234567,\"1,200\"",
                "NA, FR ,10001,1,5",
                ".,,10002,2,6",
                "-2e1,DE,10003,3,7",
            ]),
            data = text.Parse(culture: null);

        data.WithoutMissing("x").Numbers("x").Should().Equal(1.5, -20);
        data.WithoutMissing("country").Labels("country").Should().Equal("NA", "FR", "DE");
        data.Labels("zip")[0].Should().Be("02134");
        data.Labels("id")[0].Should().Be("12345678901234567");
        text.Parse(null, "NA", ".").WithoutMissing("country").Labels("country").Should().Equal("FR", "DE");
        BadInputTests.Refused("name", "*\"1,200\" at row 0*thousands*", () => data.Numbers("count"));
        BadInputTests.Refused("name", "*\"NA\" at row 1*Parse*", () => text.Parse(null, ".").Numbers("x"));
        data.Where([true, false, false, true]).Numbers("x").Should().Equal(1.5, -20);
        BadInputTests.Refused("keep", "*1 value*4 rows*", () => data.Where([true]));
    }

    [Fact]
    public void ATableThatWasMisreadNamesTheCause()
    {
        Dataset withGap = Csv(["id,time,y,region", .. Lines, "20000099,NA,3,north"]);

        BadInputTests.Refused("formula", "*no such column*title above its header*", () =>
            Likelihood.ForLinearRegression(Csv(["Survey,,,", "id,time,y,region", .. Lines]).Parse(culture: null), "y ~ time")
        );
        BadInputTests.Refused("data", "*\"y\"*Call Parse*", () => Likelihood.ForLinearRegression(withGap, "y ~ region"));
        BadInputTests.Refused("data", "*\"NA\" at row 40*Parse*", () =>
            Likelihood.ForLinearRegression(withGap.Parse(culture: null).With("time", withGap.Labels("time")), "y ~ time")
        );
        Likelihood
            .ForLinearRegression(
                withGap.Parse(culture: null).With("dose", Enumerable.Range(0, 41).Select(i => i < 38 ? $"{i % 3}" : "NA")),
                "y ~ dose"
            )
            .Profile(1)
            .Test(0)
            .Remarks.Should()
            .ContainMatch("*\"NA\" at row 38*Parse*");
        BadInputTests.Refused("data", "*\"note\" is missing in every row*", () =>
            Likelihood.ForLinearRegression(withGap.With("note", new string[41]).Parse(culture: null).WithoutMissing(), "y ~ id")
        );
    }

    [Fact]
    public void ADatabasesTypesAreKept()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using var command = new SqliteCommand(
            "select 1 as n, 1 as id, 2 as mixed union all select 2.5, 9007199254740993, 'NA' union all select null, 9007199254740992, 4.5",
            connection
        );
        using SqliteDataReader reader = command.ExecuteReader();
        var data = Dataset.FromDataReader(reader);

        data.WithoutMissing().Numbers("n").Should().Equal(1, 2.5);
        data.Labels("id").Should().Equal("1", "9007199254740993", "9007199254740992");
        data.Parse(culture: null).WithoutMissing("mixed").Numbers("mixed").Should().Equal(2, 4.5);
        reader.IsClosed.Should().BeFalse();
    }

    [Fact]
    public void SinglePrecisionIsJudgedAtItsOwnRounding()
    {
        var data = Dataset.FromRecords(
            from i in Enumerable.Range(0, 40)
            let a = Math.Round(10 + 2 * Examples.Noise(i + 3), 2)
            let b = Math.Round(20 + 3 * Examples.Noise(i + 40), 2)
            select new
            {
                y = 0.5 * i + Examples.Noise(i),
                a = (float)a,
                b = (float)b,
                total = (float)(a + b),
                id = (float)(20000001 + i / 2),
                time = (float)(1700000000 + 10 * i),
                year = 2000f + i,
            }
        );

        BadInputTests.Refused("data", "*\"total\" is a linear function*", () =>
            Likelihood.ForLinearRegression(data, "y ~ a + b + total")
        );
        BadInputTests.Refused("name", "*single-precision*", () => data.Labels("id"));
        Likelihood
            .ForLinearRegression(data, "y ~ a + time")
            .Profile(2)
            .Test(0)
            .Remarks.Should()
            .ContainMatch("*\"time\" is in single precision*");
        Likelihood
            .ForLinearRegression(data, "y ~ a + b + year + I(year^2)")
            .Profile(1)
            .Test(0)
            .Remarks.Should()
            .NotContainMatch("*single*");
        Likelihood
            .ForMean(data.Numbers("y"))
            .ClusteredBy(data.Numbers("id").Select(id => (float)id))
            .Test(0)
            .Remarks.Should()
            .ContainMatch("*single-precision*");
    }

    [Theory]
    [InlineData("", "south", "*blank label \"\"*")]
    [InlineData("north", "north ", "*\"north\" and \"north \"*")]
    [InlineData("north", "North", "*\"north\" and \"North\"*")]
    [InlineData("caf\u00e9", "cafe\u0301", "*differ only in*")]
    public void LabelsThatReadAlikeAreRemarkedOn(string one, string other, string remark)
    {
        string[] labels =
        [
            .. Enumerable
                .Range(0, 60)
                .Select(i =>
                    i % 3 == 0 ? one
                    : i % 3 == 1 ? other
                    : "west"
                ),
        ];
        var data = Dataset.FromColumns(("y", Examples.Y(Examples.Rows)), ("g", labels));

        foreach (
            Likelihood fit in new[]
            {
                Likelihood.ForLinearRegression(data, "y ~ g"),
                Likelihood.ForGroupMeans(data.Numbers("y"), labels),
                Likelihood.ForMean(data.Numbers("y")).ClusteredBy(labels),
            }
        )
        {
            fit.Profile(0).Test(0).Remarks.Should().ContainMatch(remark);
        }
    }

    private static Dataset Csv(string[] lines) =>
        Dataset.FromDataReader(CsvDataReader.Create(new StringReader(string.Join("\n", lines))));
}
