// The folders are layers, and LayerTests checks that none uses one above it.
global using EmpiricalLikelihood.Calibrations;
global using EmpiricalLikelihood.Data;
global using EmpiricalLikelihood.Inference;
global using EmpiricalLikelihood.Methods;
global using EmpiricalLikelihood.Models;
global using EmpiricalLikelihood.Numerics;
global using EmpiricalLikelihood.Simulation;
global using EmpiricalLikelihood.Solvers;
