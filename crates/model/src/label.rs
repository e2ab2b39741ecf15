/// Declares an enum whose variants have a fixed name in tables and settings.
macro_rules! labels {
    (
        $(#[$meta:meta])*
        pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $label:literal,)+ }
    ) => {
        $(#[$meta])*
        #[derive(
            Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash,
            serde::Serialize, serde::Deserialize, schemars::JsonSchema,
        )]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $label)] $variant,)+
        }

        impl $name {
            /// Every variant, in the order declared.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name in tables and settings.
            pub const fn label(self) -> &'static str {
                match self { $(Self::$variant => $label,)+ }
            }

            /// The variant with this name.
            pub fn from_label(label: &str) -> Option<Self> {
                match label { $($label => Some(Self::$variant),)+ _ => None }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.label())
            }
        }

        impl $crate::Cell for $name {
            const TYPE: $crate::frame::ColumnType = $crate::frame::ColumnType::Text;
            const LABELS: &'static [&'static str] = &[$($label),+];

            fn put(&self, column: &mut $crate::frame::Values) {
                column.push($crate::frame::Value::Text(self.label()));
            }

            fn get(value: $crate::frame::Value) -> Option<Self> {
                Self::from_label(value.text()?)
            }
        }
    };
}

pub(crate) use labels;
