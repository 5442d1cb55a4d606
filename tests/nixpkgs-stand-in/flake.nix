{
  description = "As much of nixpkgs as bob's flake uses, so that it can be evaluated offline";

  outputs = { self }:
    let
      genAttrs = names: make: builtins.listToAttrs (map (name: { inherit name; value = make name; }) names);

      lib = {
        inherit genAttrs;
        getExe = package: "${package}/bin/${package.meta.mainProgram}";
        importTOML = path: builtins.fromTOML (builtins.readFile path);
        licenses.agpl3Only = { spdxId = "AGPL-3.0-only"; };
        makeBinPath = packages: builtins.concatStringsSep ":" (map (package: "${package}/bin") packages);
        optionalString = condition: text: if condition then text else "";
      };

      packagesFor = system:
        let
          # Every input goes into the derivation, so that every one is evaluated.
          stub = name: inputs: derivation ({ inherit name system; builder = "/bin/false"; } // inputs);
          tools = [ "cargo" "clippy" "esbuild" "gettext" "go-task" "installShellFiles" "makeWrapper" "nodejs" "rtlcss" "rustc" "rustfmt" ];
        in
        genAttrs tools (name: stub name { }) // {
          inherit lib;
          stdenv = { hostPlatform = system; buildPlatform.canExecute = platform: platform == system; };
          # None of these takes `...`, so a misspelt argument is an error.
          mkShell = { packages }: stub "shell" { inherit packages; };
          runCommand = name: { nativeBuildInputs }: script: stub name { inherit nativeBuildInputs script; };
          rustPlatform.buildRustPackage =
            { pname, version, src, cargoLock, nativeBuildInputs, postInstall, meta, __darwinAllowLocalNetworking }:
            let locked = (lib.importTOML cargoLock.lockFile).package;
            in assert builtins.any (package: package.name == "bob-html" && package.version == version) locked;
            builtins.deepSeq meta (stub "${pname}-${version}" { inherit src nativeBuildInputs postInstall; } // { inherit meta; });
        };
    in
    {
      inherit lib;
      legacyPackages = genAttrs [ "x86_64-linux" "aarch64-linux" "x86_64-darwin" "aarch64-darwin" ] packagesFor;
    };
}
