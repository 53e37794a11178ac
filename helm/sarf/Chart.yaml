apiVersion: v2
name: sarf
description: Workers that tell a student the smallest change that makes their C# program right
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
keywords: [education, autograder, csharp]
