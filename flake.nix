{
  description = "Translate and maintain plain HTML sites";

  # This commit has rustc 1.95.
  inputs.nixpkgs.url = "github:NixOS/nixpkgs/01b36d3e2638a5a0b91bb28d95f675eded5c8a8a";

  outputs = { self, nixpkgs }:
    let
      inherit (nixpkgs) lib;
      crate = (lib.importTOML ./Cargo.toml).package;
      forEachSystem = make:
        lib.genAttrs [ "x86_64-linux" "aarch64-linux" "x86_64-darwin" "aarch64-darwin" ]
          (system: make nixpkgs.legacyPackages.${system} self.packages.${system}.default);
    in
    {
      packages = forEachSystem (pkgs: _: {
        default = pkgs.rustPlatform.buildRustPackage {
          pname = "bob";
          inherit (crate) version;
          src = self;
          cargoLock.lockFile = ./Cargo.lock;
          nativeBuildInputs = [ pkgs.installShellFiles pkgs.makeWrapper ];

          # The tests of `bob serve` listen on 127.0.0.1.
          __darwinAllowLocalNetworking = true;

          postInstall = lib.optionalString (pkgs.stdenv.buildPlatform.canExecute pkgs.stdenv.hostPlatform) ''
            installShellCompletion --cmd bob \
              --bash <($out/bin/bob completions bash) \
              --fish <($out/bin/bob completions fish) \
              --zsh <($out/bin/bob completions zsh)
            $out/bin/bob man --output man
            installManPage man/*.1
          '' + ''
            wrapProgram $out/bin/bob --suffix PATH : ${lib.makeBinPath [ pkgs.esbuild pkgs.rtlcss ]}
          '';

          meta = {
            inherit (crate) description;
            license = lib.licenses.agpl3Only;
            mainProgram = "bob";
          };
        };
      });

      # The older name, which users of the original Bob write too.
      defaultPackage = forEachSystem (_: bob: bob);

      apps = forEachSystem (_: bob: {
        default = { type = "app"; program = lib.getExe bob; };
      });

      devShells = forEachSystem (pkgs: _: {
        default = pkgs.mkShell {
          packages = with pkgs; [ cargo rustc clippy rustfmt go-task esbuild rtlcss nodejs gettext ];
        };
      });

      checks = forEachSystem (pkgs: bob: {
        # Building the package runs `cargo test`.
        package = bob;
        example = pkgs.runCommand "bob-example" { nativeBuildInputs = [ bob ]; } ''
          bob build --strict --config ${./fixtures/example}/bob.yaml --output $out
        '';
        # The example has Arabic, and only the wrapper can lead bob to rtlcss here.
        mirror = pkgs.runCommand "bob-mirror" { nativeBuildInputs = [ bob ]; } ''
          cp -r --no-preserve=mode ${./fixtures/example} example
          echo 'p { float: left }' >example/site/style.css
          BOB_RTL=mirror bob build --strict --config example/bob.yaml --output $out
          grep 'float: right' $out/style.rtl.css
        '';
      });
    };
}
